package io.lowtide.engine.market;

import java.util.LinkedHashSet;
import java.util.Set;

/**
 * The instruments that are getting bars with no markers. Half of a history gives wrong figures, so
 * one whose first bar comes, or that gets two in a run, is loading until the run ends.
 */
final class UnmarkedHistory {
  private final EstimateSender sender;
  private final Set<OwnedInstrument> inRun = new LinkedHashSet<>();
  private boolean anyLoading;

  UnmarkedHistory(EstimateSender sender) {
    this.sender = sender;
  }

  /**
   * Call after a bar has changed an instrument.
   *
   * @param revision it replaced the newest bar, which is routine
   */
  void barAdded(OwnedInstrument owned, boolean revision) {
    if (!owned.loading) {
      sender.moved(owned, null);
    }
    if (!revision && (!inRun.add(owned) || owned.market.bars().size() == 1)) {
      markLoading(owned);
    }
  }

  /** A new instrument with no bars, in the midst of a run, may have ticks that overtook them. */
  void holdIfAwaitingBars(OwnedInstrument owned) {
    if (anyLoading && owned.profileSent == null && owned.market.bars().size() == 0) {
      markLoading(owned);
    }
  }

  boolean isInRun(OwnedInstrument owned) {
    return inRun.contains(owned);
  }

  void markLoading(OwnedInstrument owned) {
    owned.loading = true;
    anyLoading = true;
    inRun.add(owned);
  }

  void end() {
    for (OwnedInstrument owned : inRun) {
      owned.loading = false;
      sender.moved(owned, null);
    }
    inRun.clear();
    anyLoading = false;
  }
}
