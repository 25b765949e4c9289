package io.lowtide.market;

import io.lowtide.math.GarchFit;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Everything seen of one instrument, and the estimates that follow from it. */
public final class InstrumentMarket {
  private final Settings settings;
  private final TickDays ticks;
  private final DayList bars = new DayList();
  private Instrument instrument;
  private Profile profile;
  private boolean profileOutdated = true;
  private final GarchForecast forecast = new GarchForecast();

  /** The profile before any GARCH-M forecast is put into it. */
  private Profile unfitted;

  public InstrumentMarket(Instrument instrument, Settings settings, MinuteArchive archive) {
    this.settings = settings;
    this.instrument = instrument;
    this.ticks = new TickDays(settings.sessionOf(instrument), archive);
    this.profile = Profile.of(instrument, new History(List.of()), settings);
    this.unfitted = profile;
  }

  public Instrument instrument() {
    return instrument;
  }

  public TickDays ticks() {
    return ticks;
  }

  /** For storing and restoring. New bars go through {@link #add}. */
  public DayList bars() {
    return bars;
  }

  public void define(Instrument changed) {
    instrument = changed;
    ticks.changeSession(settings.sessionOf(changed));
    profileOutdated = true;
  }

  /** Returns whether the bar told anything new. */
  public boolean add(Bar bar) {
    boolean changed = bars.put(new Day(bar.date(), bar.close(), bar.volume(), bar.spread()));
    profileOutdated |= changed;
    return changed;
  }

  /** Works the profile out again if history has changed, and says whether it has. */
  public boolean refreshProfile() {
    profileOutdated |= ticks.takePastChanged();
    boolean changed = profileOutdated;
    if (profileOutdated) {
      History history = history();
      unfitted = Profile.of(instrument, history, settings);
      if (settings.model().volatility() == VolatilityModel.GARCH_M) {
        forecast.refit(unfitted.shortHistory() ? new double[0] : history.returns().values());
      }
      profileOutdated = false;
    }
    changed |= forecast.collect();
    if (!changed || forecast.isAwaitingFirst()) {
      return false;
    }
    GarchFit fit = forecast.fit();
    profile = fit == null ? unfitted : unfitted.with(fit);
    return true;
  }

  public GarchForecast forecast() {
    return forecast;
  }

  /** As of the last {@link #refreshProfile}. */
  public Profile profile() {
    return profile;
  }

  public History history() {
    return daysBefore(currentDay());
  }

  /** History and the current day, as they would stand if that day ended now. */
  public History historyWithToday() {
    return daysBefore(null);
  }

  private History daysBefore(@Nullable DayTotals today) {
    int end = today == null ? Integer.MAX_VALUE : today.day().date();
    List<Day> fromTicks = new ArrayList<>(ticks.past().before(end));
    DayTotals newest = ticks.newest();
    if (today == null && newest != null) {
      fromTicks.add(newest.toDay());
    }
    return History.merge(bars.before(end), fromTicks, ticks.firstTradeDate());
  }

  /** From the current day's ticks and {@link #profile}. */
  public Estimate estimate(boolean loading) {
    ModelSettings model = settings.model();
    GivenValues given = instrument.given();
    DayTotals today = currentDay();
    double priceToday = today == null ? Double.NaN : today.close();
    double spreadToday = today == null ? Double.NaN : today.recentSpread();
    double spreadSeen =
        GivenValues.or(given.spread(), GivenValues.or(spreadToday, profile.lastSpread()));
    double spread = GivenValues.or(spreadSeen, model.fallbackSpread());
    Duration staleAfter = Objects.requireNonNullElse(instrument.staleAfter(), model.staleAfter());
    return new Estimate(
        today == null ? profile.lastCloseTime() : today.newestCounted(),
        GivenValues.or(priceToday, profile.lastClose()),
        GivenValues.or(given.volatility(), volatility(priceToday)),
        spread,
        GivenValues.or(given.spreadVolatility(), GivenValues.or(profile.spreadSd(), spread)),
        dailyVolume(today),
        ticks.staleAt(staleAfter.toNanos()),
        Double.isNaN(spreadSeen),
        loading);
  }

  /** The day of the newest counted tick, unless a bar shows that it is over. */
  private @Nullable DayTotals currentDay() {
    DayTotals newest = ticks.newest();
    return newest == null || bars.lastDate() > newest.day().date() ? null : newest;
  }

  /** Today's move can raise volatility at once, but a quiet morning cannot lower it. */
  private double volatility(double priceToday) {
    ModelSettings model = settings.model();
    double variance = profile.variance();
    double move = Math.log(priceToday / profile.lastClose());
    if (!Double.isNaN(move)) {
      GarchFit fit = forecast.fit();
      double stepped =
          fit == null
              ? model.decay() * variance + (1 - model.decay()) * move * move
              : fit.omega() + fit.garch() * variance + fit.arch() * move * move;
      variance = Math.max(variance, stepped);
    }
    double volatility = Math.sqrt(variance);
    return profile.shortHistory() ? Math.max(volatility, model.fallbackVolatility()) : volatility;
  }

  /** A thin day lowers the volume at once, but a busy one cannot raise it. */
  private double dailyVolume(@Nullable DayTotals today) {
    double average = profile.averageVolume();
    if (today == null || !ticks.hasTraded()) {
      return average;
    }
    double toCome = (1 - today.day().shareGone(today.newestCounted())) * average;
    return Math.max(Estimate.VOLUME_FLOOR * average, Math.min(average, toCome + today.volume()));
  }
}
