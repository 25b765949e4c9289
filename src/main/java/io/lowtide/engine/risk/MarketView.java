package io.lowtide.engine.risk;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.lowtide.engine.MarketClock;
import io.lowtide.engine.StageContext;
import io.lowtide.engine.message.EstimateBatch;
import io.lowtide.engine.message.SymbolTable;
import io.lowtide.engine.message.TickTimes;
import io.lowtide.engine.message.ToRisk;
import io.lowtide.engine.state.Journal;
import io.lowtide.engine.state.PrefixedStore;
import io.lowtide.engine.state.Store;
import io.lowtide.market.Estimate;
import io.lowtide.market.MinutePrices;
import io.lowtide.market.Nanos;
import io.lowtide.market.Profile;
import io.lowtide.market.Session;
import io.lowtide.portfolio.InstrumentState;
import io.lowtide.portfolio.MarketFeed;
import io.lowtide.portfolio.Portfolios;
import io.lowtide.portfolio.SuppliedCorrelations;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The whole market as one risk partition sees it, and its time. */
final class MarketView {
  private final StageContext context;
  private final RiskEngine engine;
  private final MarketClock clock;
  private final PrefixedStore<Profile> profiles;
  private final PrefixedStore<MinutePrices> underlyingMinutes;
  private final Journal<EstimateBatch> journal;
  private final SymbolTable<InstrumentState> bySymbol = new SymbolTable<>(this::find);
  private final List<InstrumentState> estimated = new ArrayList<>();
  private final PrefixedStore<Long> storedLatest;
  private final PrefixedStore<Long> publishedMatrix;
  private final PrefixedStore<Long> publishedPages;

  /**
   * The furthest that the clock has run. A feed that stalls and then catches up takes it back, and
   * must not bring back a limit that has expired.
   */
  private long latest;

  private boolean latestUnsaved;
  private boolean unpublished = true;
  private long publishedJudgements;

  private final PrefixedStore<MarketFeed.State> feeds;
  private final PrefixedStore<Long> storedCloseHeardAt;

  // The newest close of any instrument, and the wall clock when it came.
  private long newestClose = Nanos.NONE;
  private long closeHeardAt;

  /** The time against which prices are old, and the minute of it that was last published. */
  private long priceClock = Nanos.NONE;

  private @Nullable Long publishedMinute;

  MarketView(StageContext context, RiskEngine engine) {
    this.context = context;
    this.engine = engine;
    clock = new MarketClock(context.config().settings().model().staleAfter());
    profiles = context.backup(Store.RISK_STATE, "profile", Profile.class);
    journal =
        new Journal<>(
            context.storage().slots(Store.RISK_ESTIMATES, EstimateBatch.class),
            batch -> batch.packed().limit());
    storedLatest = context.backup(Store.RISK_STATE, "latest-time", Long.class);
    publishedMatrix = context.backup(Store.RISK_STATE, "published-matrix", Long.class);
    publishedPages = context.backup(Store.RISK_STATE, "published-pages", Long.class);
    latest = Objects.requireNonNullElse(storedLatest.get(), Nanos.NONE);
    feeds = context.backup(Store.RISK_STATE, "market-feed", MarketFeed.State.class);
    storedCloseHeardAt = context.backup(Store.RISK_STATE, "close-heard-at", Long.class);
    closeHeardAt = Objects.requireNonNullElse(storedCloseHeardAt.get(), context.wallClock());
    underlyingMinutes = context.backup(Store.RISK_STATE, "underlying-minute", MinutePrices.class);
    profiles.forEach((names, profile) -> use(profile));
    underlyingMinutes.forEach(
        (names, minute) ->
            engine.portfolios().update(names.get(0), List.of(minute), (index, same) -> {}));
    journal.replay(
        batch -> {
          hear(batch);
          batch.forEach(bySymbol, engine.portfolios()::update);
        });
    restoreFeeds();
  }

  /** A feed is stored once a second, so its last tick is taken from the estimates. */
  private void restoreFeeds() {
    Map<String, MarketFeed.State> stored = new HashMap<>();
    feeds.forEach((names, state) -> stored.put(names.get(0), state));
    estimated.forEach(instrument -> instrument.restoreFeed(stored, clock.heardAt()));
  }

  MarketClock clock() {
    return clock;
  }

  /** The hours of the instruments that have ticked. */
  Set<Session> sessions() {
    return estimated.stream()
        .filter(each -> each.estimate().staleAt() != Nanos.NEVER)
        .map(each -> context.config().settings().sessionOf(each.profile().instrument()))
        .collect(Collectors.toSet());
  }

  /** Moves market time on. Call this, then set the time, and then apply the batch. */
  void hear(EstimateBatch batch) {
    clock.heard(batch.ticks(), batch.heardAt());
    engine.portfolios().reachTime(clock.marketTime());
  }

  /**
   * Sets the time as it runs between ticks.
   *
   * @param least the step that a load of past data has reached
   */
  void setTime(long least) {
    long now = clock.now(context.wallClock());
    keepScheduleFrom(now);
    priceClock =
        Math.max(
            now,
            newestClose == Nanos.NONE
                ? Nanos.NONE
                : newestClose + Math.max(0, context.wallClock() - closeHeardAt));
    engine.setTime(
        Math.max(now, Math.min(least, context.wallClock())),
        clock.staleClock(context.wallClock()),
        priceClock,
        context.wallClock());
  }

  /** Judges prices again once a step's own have been applied. */
  void judgeStep() {
    engine
        .portfolios()
        .setClocks(
            clock.marketTime(), Math.max(clock.marketTime(), newestClose), context.wallClock());
  }

  /** Sets the time of a load's step, however long that has waited for its turn. */
  void setTimeOfStep(long step) {
    keepScheduleFrom(clock.marketTime());
    engine.setTime(
        Math.max(clock.marketTime(), Math.min(step, context.wallClock())),
        clock.marketTime(),
        Math.max(clock.marketTime(), newestClose),
        context.wallClock());
  }

  private void keepScheduleFrom(long now) {
    if (now > latest) {
      latest = now;
      latestUnsaved |= now > clock.marketTime();
    }
    engine.limits().keepScheduleFrom(latest);
  }

  void apply(EstimateBatch batch) {
    journal.append(batch);
    Portfolios portfolios = engine.portfolios();
    long heardAt = batch.heardAt();
    if (batch.ticks().newest() == Nanos.NONE) {
      batch.forEach(bySymbol, portfolios::update);
    } else {
      batch.forEach(
          bySymbol, (instrument, estimate) -> portfolios.ticked(instrument, estimate, heardAt));
    }
    unpublished = true;
  }

  void apply(Profile profile) {
    if (profile.lastCloseTime() > newestClose) {
      closeHeardAt = context.wallClock();
      storedCloseHeardAt.put(closeHeardAt);
    }
    // The market sends every profile again when it starts.
    Portfolios portfolios = engine.portfolios();
    if (!portfolios.knows(profile.symbol())
        || !profile.equals(portfolios.instrument(profile.symbol()).profile())) {
      profiles.put(profile, profile.symbol());
      use(profile);
    }
    if (context.partition() == 0) {
      context.dashboard().profile(profile);
    }
  }

  void apply(ToRisk.UnderlyingMinutes sent) {
    engine
        .portfolios()
        .update(
            sent.symbol(),
            sent.minutes(),
            (index, minute) -> {
              if (minute == null) {
                underlyingMinutes.remove(sent.symbol(), PrefixedStore.sortable(index));
              } else {
                underlyingMinutes.put(minute, sent.symbol(), PrefixedStore.sortable(index));
              }
            });
  }

  void apply(SuppliedCorrelations correlations) {
    engine.portfolios().update(correlations);
    long digest = 0;
    for (Map.Entry<String, double[]> row : correlations.loadings().entrySet()) {
      digest +=
          (row.getKey().hashCode() * 0x9E3779B97F4A7C15L + 1) * Arrays.hashCode(row.getValue());
    }
    if (context.partition() == 0 && !Objects.equals(publishedMatrix.get(), digest)) {
      publishedMatrix.put(digest);
      context.dashboard().correlations(digest, correlations);
    }
  }

  /** Drops those of some symbols that nothing here rests on, and returns them. */
  Set<String> forget(List<String> symbols) {
    Set<String> gone = new LinkedHashSet<>();
    for (String symbol : symbols) {
      if (engine.portfolios().forgetSymbol(symbol)) {
        gone.add(symbol);
        bySymbol.remove(symbol);
        profiles.remove(symbol);
        if (context.partition() == 0) {
          context.dashboard().forgetSymbol(symbol);
        }
      }
    }
    if (estimated.removeIf(each -> gone.contains(each.symbol()))) {
      journal.markOutdated();
      unpublished = true;
    }
    return gone;
  }

  private void use(Profile profile) {
    clock.notice(profile.instrument());
    newestClose = Math.max(newestClose, profile.lastCloseTime());
    engine.portfolios().update(profile);
  }

  /** All of them in a few records, which costs far less than a record for each that has moved. */
  void publishEstimates() {
    if (unpublished || publishedJudgements != engine.portfolios().judgements()) {
      unpublished = false;
      publishedJudgements = engine.portfolios().judgements();
      AtomicInteger page = new AtomicInteger();
      writeAll(
          new EstimateBatch.Writer(
              batch -> context.dashboard().estimates(page.getAndIncrement(), batch)),
          InstrumentState::judged);
      withdrawPagesFrom(page.get());
    }
  }

  private void withdrawPagesFrom(int pages) {
    long before = Objects.requireNonNullElse(publishedPages.get(), 0L);
    for (int page = pages; page < before; page++) {
      context.dashboard().forgetEstimates(page);
    }
    if (pages != before) {
      publishedPages.put((long) pages);
    }
  }

  /** Once a minute is enough, since it only makes NAVs and prices old. */
  void publishPriceClock() {
    Long minute = Math.floorDiv(priceClock, Nanos.MINUTE);
    if (!minute.equals(publishedMinute)) {
      publishedMinute = minute;
      context.dashboard().priceClock(context.partition(), priceClock);
    }
  }

  void save() {
    for (MarketFeed feed : engine.portfolios().prices().feeds()) {
      MarketFeed.State changed = feed.learn();
      if (changed != null) {
        feeds.put(changed, feed.name());
      }
    }
    if (latestUnsaved) {
      storedLatest.put(latest);
      latestUnsaved = false;
    }
    journal.checkpointIfLong(
        () ->
            writeAll(
                new EstimateBatch.Writer(journal::append)
                    .stamp(TickTimes.certain(clock.marketTime()), clock.heardAt()),
                InstrumentState::estimate));
  }

  private void writeAll(EstimateBatch.Writer all, Function<InstrumentState, Estimate> estimate) {
    estimated.forEach(
        each -> all.add(each.profile().symbol().getBytes(UTF_8), estimate.apply(each)));
    all.flush();
  }

  private InstrumentState find(String symbol) {
    InstrumentState instrument = engine.portfolios().instrument(symbol);
    estimated.add(instrument);
    return instrument;
  }
}
