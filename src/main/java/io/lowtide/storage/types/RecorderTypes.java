package io.lowtide.storage.types;

import io.lowtide.engine.history.RecentFills;
import io.lowtide.engine.history.RecordedUntil;
import io.lowtide.engine.history.StoredPortfolio;

/** The stored forms of what a risk partition has yet to record. */
final class RecorderTypes {
  record StoredUntil(long time, int date, long newestTick, boolean minuteOpen, boolean dayOpen) {}

  record StoredWhen(StoredPortfolio.Occasion occasion, long time, int date, long incidentTime) {}

  record StoredFills(long time, String symbol, int count, int appliedIn, int applied) {}

  private RecorderTypes() {}

  static void addTo(StoredTypes types) {
    types.add(
        RecordedUntil.class,
        StoredUntil.class,
        d -> new StoredUntil(d.time(), d.date(), d.newestTick(), d.minuteOpen(), d.dayOpen()),
        s -> new RecordedUntil(s.time, s.date, s.newestTick, s.minuteOpen, s.dayOpen));
    types.addEnum(
        StoredPortfolio.Occasion.class,
        occasion ->
            switch (occasion) {
              case DAY_END -> "DAY_END";
              case INCIDENT -> "INCIDENT";
              case START -> "START";
            });
    types.add(
        StoredPortfolio.When.class,
        StoredWhen.class,
        d -> new StoredWhen(d.occasion(), d.time(), d.date(), d.incidentTime()),
        s -> new StoredPortfolio.When(s.occasion, s.time, s.date, s.incidentTime));
    types.add(
        RecentFills.class,
        StoredFills.class,
        d -> new StoredFills(d.time(), d.symbol(), d.count(), d.appliedIn(), d.applied()),
        s -> new RecentFills(s.time, s.symbol, s.count, s.appliedIn, s.applied));
  }
}
