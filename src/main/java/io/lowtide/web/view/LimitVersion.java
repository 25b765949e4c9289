package io.lowtide.web.view;

import com.fasterxml.jackson.databind.JsonNode;
import io.lowtide.limits.Limit;
import io.lowtide.limits.LimitRecords;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * One limit as it stood at one moment.
 *
 * @param changes how often its records have changed. A removal counts, so no number recurs
 * @param records the weakest first; none if there is no such limit
 * @param lastChange the audit entry
 */
public record LimitVersion(
    String id, long changes, List<Limit> records, @Nullable JsonNode lastChange) {
  /**
   * The same on every instance. It rises with each change, and is 0 while there is no such limit.
   */
  public long revision() {
    return records.isEmpty() ? 0 : changes;
  }

  public LimitRecords schedule() {
    return LimitRecords.of(records);
  }

  /** It builds no schedule, since each pre-trade check asks this of every limit. */
  public @Nullable Limit inForceAt(long time) {
    for (int i = records.size() - 1; i >= 0; i--) {
      if (records.get(i).isValidAt(time)) {
        return records.get(i);
      }
    }
    return null;
  }

  /** Whether writing this record or removal would change nothing. */
  public boolean reflects(Limit limit) {
    return Objects.equals(schedule().replacedBy(limit), limit.removed() ? null : limit);
  }
}
