package io.lowtide.web.pack;

import io.lowtide.analysis.BacktestScore;
import io.lowtide.analysis.HeldDay;
import io.lowtide.market.ModelSettings;
import io.lowtide.measures.Measure;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/** The running backtest: its score up to the pack's day, and the days behind that. */
record BacktestSections(List<PortfolioDay> portfolios, LocalDate date, ModelSettings model) {
  /**
   * @param today null if the pack's day is none of its days
   */
  private record Score(PortfolioDay of, BacktestScore score, @Nullable HeldDay today) {
    Cell ofToday(ToDoubleFunction<HeldDay> figure) {
      return today == null ? Cell.BLANK : Cell.amount(figure.applyAsDouble(today));
    }
  }

  Section scores() {
    List<Score> scores = new ArrayList<>();
    for (PortfolioDay day : portfolios) {
      HeldDay today =
          day.backtest().stream()
              .filter(it -> it.date() == date.toEpochDay())
              .findFirst()
              .orElse(null);
      for (Measure measure : day.backtest().isEmpty() ? List.<Measure>of() : HeldDay.MEASURES) {
        scores.add(new Score(day, HeldDay.score(measure, day.backtest(), model), today));
      }
    }
    return new Section.Columns<Score>()
        .add("Portfolio", it -> Cell.text(it.of.name()))
        .add("Measure", it -> Cell.text(it.score.measure().label()))
        .add("Day's forecast", it -> it.ofToday(day -> day.forecast(it.score.measure())))
        .add("Day's loss", it -> it.ofToday(day -> day.lossFor(it.score.measure())))
        .add("Days tested", it -> Cell.fixed(it.score.days(), 0))
        .add("Not tested", it -> Cell.fixed(it.of.backtest().size() - it.score.days(), 0))
        .add(
            "Exceptions",
            it -> Cell.fixed(it.score.days() == 0 ? Double.NaN : it.score.exceptions(), 0))
        .add("Expected", it -> Cell.fixed(it.score.expected(), 2))
        .add("Kupiec's p", it -> Cell.fixed(it.score.kupiec().p(), 3))
        .add(
            "Basel zone",
            it ->
                Cell.text(
                    it.score.zone() == null
                        ? "too few days"
                        : it.score.zone().name().toLowerCase(Locale.ROOT)))
        .of(
            "Backtest",
            ("Each day's forecast at the previous close, against what the holdings of that close then"
                    + " lost; a gain is negative. It covers the last %d days on which they were"
                    + " priced, which a zone needs all of. OAMLR's loss also pays half the spread, and"
                    + " its horizon is above a day, so it should be exceeded less often.")
                .formatted(HeldDay.DAYS),
            "No portfolio has two days' ends stored yet.",
            scores);
  }

  Section days() {
    Section.Columns<Map.Entry<String, HeldDay>> columns =
        new Section.Columns<Map.Entry<String, HeldDay>>()
            .add("Portfolio", it -> Cell.text(it.getKey()))
            .add("Date", it -> Cell.date(LocalDate.ofEpochDay(it.getValue().date())))
            .add("Loss", it -> Cell.amount(it.getValue().loss()))
            .add("With half the spread", it -> Cell.amount(it.getValue().liquidationLoss()));
    HeldDay.MEASURES.forEach(
        measure ->
            columns.add(measure.label(), it -> Cell.amount(it.getValue().forecast(measure))));
    return columns
        .add("Not tested because", it -> Cell.text(it.getValue().untested()))
        .of(
            "Backtest days",
            "Each day's loss, and its forecasts at the previous close.",
            "None yet.",
            portfolios.stream()
                .flatMap(of -> of.backtest().stream().map(day -> Map.entry(of.name(), day)))
                .toList());
  }
}
