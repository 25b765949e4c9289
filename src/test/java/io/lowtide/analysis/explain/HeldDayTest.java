package io.lowtide.analysis.explain;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.lowtide.Inputs;
import io.lowtide.analysis.Backtest;
import io.lowtide.analysis.DataSet;
import io.lowtide.analysis.HeldDay;
import io.lowtide.analysis.Report;
import io.lowtide.market.Settings;
import io.lowtide.measures.Measure;
import io.lowtide.portfolio.MarketState;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;

class HeldDayTest {
  private static final Settings SETTINGS = RandomFund.CONFIG.settings();
  private static final int LAST = (int) Inputs.TODAY.toEpochDay() - 1;

  private final DataSet data =
      RandomFund.of(1, false, Set.of())
          .fill("2024-03-03T12:00:00Z", "f", 0, "fund/one", "A", 1e6)
          .dataSet();

  private MarketState endOf(int date) {
    long time = SETTINGS.session().startOf(date + 1);
    return MarketState.of(Report.engineAt(data, SETTINGS, time).portfolios(), name -> true);
  }

  @Test
  void aDayOfEveryProductIsThatOfTheBacktestOnFiles() {
    List<Backtest.Outcome> series =
        Backtest.of(data, SETTINGS, "fund", true, (done, all) -> {}).series();
    Backtest.Outcome expected = series.get(series.size() - 1);
    HeldDay day = HeldDay.of("fund", LAST, endOf(LAST - 1), endOf(LAST), SETTINGS).orElseThrow();
    assertThat(day.date()).isEqualTo(expected.date());
    for (Measure measure : HeldDay.MEASURES) {
      assertThat(day.forecast(measure))
          .isCloseTo(expected.forecast(measure), withinPercentage(1e-7));
      assertThat(day.lossFor(measure))
          .as(measure.field())
          .isCloseTo(expected.lossFor(measure), withinPercentage(1e-7));
    }
  }

  @Test
  void aForecastOfTwoDaysBeforeIsNotTestedAndADayWithNoPriceIsNoDay() {
    MarketState last = endOf(LAST);
    assertThat(HeldDay.of("fund", LAST, endOf(LAST - 2), last, SETTINGS).orElseThrow())
        .returns("the day before it is not stored", day -> day.untested())
        .matches(day -> Double.isNaN(day.loss()));
    assertThat(HeldDay.of("fund", LAST + 1, last, last, SETTINGS)).isEmpty();
  }
}
