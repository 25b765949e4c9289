package io.lowtide.portfolio;

import io.lowtide.doubts.Dismissals;
import io.lowtide.doubts.Doubt;
import io.lowtide.doubts.OpenDoubt;
import io.lowtide.ledger.Holding;
import io.lowtide.market.Estimate;
import io.lowtide.market.Instrument;
import io.lowtide.market.Nanos;
import io.lowtide.market.PriceJump;
import io.lowtide.market.PriceQuality;
import io.lowtide.market.Session;
import io.lowtide.market.Settings;
import java.math.BigDecimal;
import java.math.MathContext;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** Judges the instruments' prices: against the clocks, their markets' feeds and the dismissals. */
public final class PriceDoubts {
  private final Settings settings;
  private final long oldAfter;
  private final Map<String, MarketFeed> feeds = new HashMap<>();
  private final Dismissals dismissals = new Dismissals();
  private long staleClock = Nanos.NONE;

  /** A price dated before this is old. */
  private long oldBefore = Nanos.NONE;

  // No instrument falls stale before the first time, and none that is not old is dated before the
  // second.
  private long nextStaleAt = Nanos.NEVER;
  private long oldestPrice = Nanos.NEVER;

  PriceDoubts(Settings settings) {
    this.settings = settings;
    oldAfter = settings.model().oldAfter().toNanos();
  }

  public Collection<MarketFeed> feeds() {
    return feeds.values();
  }

  public Dismissals dismissals() {
    return dismissals;
  }

  long staleClock() {
    return staleClock;
  }

  long newestPrice() {
    return oldBefore == Nanos.NONE ? Nanos.NONE : oldBefore + oldAfter;
  }

  Session sessionOf(Instrument instrument) {
    return settings.sessionOf(instrument);
  }

  /** An instrument with a {@code staleAfter} of its own may be silent for that long. */
  MarketFeed feedOf(Instrument instrument) {
    Session session = settings.sessionOf(instrument);
    long leastSilence =
        Math.max(
            settings.model().silentAfter().toNanos(),
            instrument.staleAfter() == null ? 0 : instrument.staleAfter().toNanos());
    return feeds.computeIfAbsent(
        MarketFeed.nameOf(session, leastSilence),
        name -> new MarketFeed(name, session, leastSilence));
  }

  /** Returns whether every instrument must be judged again. A clock may go back. */
  boolean setClocks(long stale, long newestPrice, long wallClock) {
    long before = newestPrice == Nanos.NONE ? Nanos.NONE : newestPrice - oldAfter;
    boolean changed =
        stale < staleClock || stale > nextStaleAt || before < oldBefore || before > oldestPrice;
    staleClock = stale;
    oldBefore = before;
    for (MarketFeed feed : feeds.values()) {
      changed |= feed.check(wallClock);
    }
    if (changed) {
      nextStaleAt = Nanos.NEVER;
      oldestPrice = Nanos.NEVER;
    }
    return changed;
  }

  /** The doubts about an instrument's own price, as {@link Doubt#bit}s. */
  int judge(InstrumentState instrument) {
    Estimate estimate = instrument.estimate;
    int doubts = 0;
    if (staleClock > estimate.staleAt()) {
      doubts = Doubt.STALE.bit();
    } else {
      nextStaleAt = Math.min(nextStaleAt, estimate.staleAt());
    }
    if (!Double.isNaN(estimate.price())) {
      if (estimate.time() < oldBefore) {
        doubts |= Doubt.OLD_PRICE.bit();
      } else {
        oldestPrice = Math.min(oldestPrice, estimate.time());
      }
    }
    if (instrument.feed.isSilent() && estimate.staleAt() != Nanos.NEVER) {
      doubts |= Doubt.FEED_SILENT.bit();
    }
    PriceQuality quality = estimate.quality();
    return quality.isSound()
        ? doubts
        : doubts
            | Doubt.OLD_PRICE.bitIf(quality.old())
            | Doubt.FEED_SILENT.bitIf(quality.feedSilent())
            | Doubt.UNCONFIRMED_PRICE.bitIf(isUnconfirmed(instrument, quality.unconfirmed()));
  }

  private boolean isUnconfirmed(InstrumentState instrument, @Nullable PriceJump jump) {
    return jump != null
        && !(jump.byBar()
            && dismissals.end(Doubt.UNCONFIRMED_PRICE, instrument.symbol(), null, jump.time()));
  }

  /** Whether a book may still count a holding in the shares from before a split. */
  boolean suspectsSplit(Holding holding, long splitAt) {
    return holding.heldSince() < splitAt
        && !dismissals.end(Doubt.SUSPECTED_SPLIT, holding.symbol(), holding.book(), splitAt);
  }

  /**
   * Gives each doubt about the positions in an instrument, under the symbol whose data is at fault,
   * with the portfolios that it concerns.
   */
  void describe(InstrumentState instrument, BiConsumer<OpenDoubt, List<String>> out) {
    int all = 0;
    for (NetPosition position : instrument.positions) {
      all |= position.doubts();
    }
    for (Doubt doubt : Doubt.in(all)) {
      List<NetPosition> positions =
          Arrays.stream(instrument.positions).filter(each -> doubt.isIn(each.doubts())).toList();
      if (doubt == Doubt.SUSPECTED_SPLIT) {
        positions.forEach(position -> describeSplit(position, out));
        continue;
      }
      List<String> holders = positions.stream().map(each -> each.portfolio.name()).toList();
      List<InstrumentState> sources =
          instrument.withSources().filter(source -> doubt.isIn(source.doubts)).toList();
      sources.forEach(source -> out.accept(ofPrice(doubt, source), holders));
      if (sources.isEmpty()) {
        long since = positions.stream().mapToLong(NetPosition::heldSince).max().orElseThrow();
        out.accept(
            new OpenDoubt(
                doubt, instrument.symbol(), null, since, instrument.pricing.causeOf(doubt)),
            holders);
      }
    }
  }

  private void describeSplit(NetPosition position, BiConsumer<OpenDoubt, List<String>> out) {
    long splitAt = position.instrument.estimate.quality().splitAt();
    for (Holding holding : position.holdings()) {
      if (suspectsSplit(holding, splitAt)) {
        out.accept(
            new OpenDoubt(Doubt.SUSPECTED_SPLIT, holding.symbol(), holding.book(), splitAt, ""),
            List.of(position.portfolio.name()));
      }
    }
  }

  private OpenDoubt ofPrice(Doubt doubt, InstrumentState source) {
    Estimate estimate = source.estimate;
    PriceJump jump = estimate.quality().unconfirmed();
    if (doubt == Doubt.FEED_SILENT) {
      return new OpenDoubt(doubt, null, null, source.feed.silentAt(), source.feed.label());
    }
    if (doubt == Doubt.UNCONFIRMED_PRICE && jump != null) {
      String detail =
          "one %s took it from %s to %s"
              .formatted(
                  jump.byBar() ? "bar" : "tick",
                  plain(jump.priceBefore()),
                  plain(estimate.price()));
      OpenDoubt open = new OpenDoubt(doubt, source.symbol(), null, jump.time(), detail);
      return jump.byBar() ? open : open.notDismissible();
    }
    if (doubt == Doubt.OLD_PRICE) {
      long closeAt = source.profile.lastCloseTime();
      long pricedAt = estimate.quality().old() && closeAt != Nanos.NONE ? closeAt : estimate.time();
      boolean behind = pricedAt < oldBefore;
      int date = settings.sessionOf(source.profile.instrument()).dateOf(pricedAt);
      return new OpenDoubt(
          doubt,
          source.symbol(),
          null,
          pricedAt + (behind ? oldAfter : 0),
          behind ? "its last price is of " + LocalDate.ofEpochDay(date) : "it has not traded");
    }
    return new OpenDoubt(doubt, source.symbol(), null, estimate.staleAt(), "");
  }

  private static String plain(double price) {
    return new BigDecimal(price, new MathContext(6)).stripTrailingZeros().toPlainString();
  }
}
