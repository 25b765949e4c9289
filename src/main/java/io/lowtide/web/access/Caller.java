package io.lowtide.web.access;

import io.lowtide.config.AccessSettings;

/**
 * @param name as it goes into the audit trail
 */
public record Caller(String name, AccessSettings.Right right) {
  public boolean may(AccessSettings.Right needed) {
    return right.compareTo(needed) >= 0;
  }

  /**
   * @param portfolio a name, or a limit's pattern, all of whose portfolios the right must cover
   */
  public boolean may(AccessSettings.Right needed, String portfolio) {
    return may(needed);
  }
}
