package io.lowtide.limits;

import org.jspecify.annotations.Nullable;

/** Hears what the limits do. */
public interface LimitListener {
  void event(LimitEvent event);

  /** A limit whose status has not been taken since it was last evaluated. */
  interface Waiting {
    /** As of its last evaluation; null if it has ended since. */
    @Nullable LimitStatus takeStatus();
  }

  /** A limit has been evaluated. It is not told again until that status has been taken. */
  default void evaluated(Waiting limit) {}

  /** A limit with an open incident has been evaluated. */
  default void inBreach(LimitStatus status) {}

  /** A limit is no longer in force on its portfolio. */
  default void ended(Limit limit) {}

  /** A limit's records have changed, or one of them may have begun or ended. */
  default void scheduled(String id, LimitRecords records, long now) {}

  /** Something to keep for a restart has changed. */
  default void remember(TrackerState memory) {}

  default void remember(Limit limit, Baseline baseline) {}
}
