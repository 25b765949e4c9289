package io.lowtide.cli.report;

import static io.lowtide.pages.Figures.amount;
import static io.lowtide.pages.Figures.percentMark;

import io.lowtide.market.ModelSettings;
import io.lowtide.measures.LossDistribution;
import io.lowtide.measures.Measure;
import io.lowtide.measures.PortfolioRisk;
import io.lowtide.pages.Axis;
import io.lowtide.pages.BarChart;
import io.lowtide.pages.Figures;
import io.lowtide.pages.Histogram;
import io.lowtide.pages.Page;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.DoubleStream;

/** The part of a report on losses from history and from unwinding. */
final class ReportLosses {
  static final List<Measure> MEASURES =
      List.of(
          Measure.HISTORICAL_VAR,
          Measure.REGULATORY_VAR,
          Measure.HISTORICAL_ES,
          Measure.UNWIND_VAR,
          Measure.MARKET_IMPACT,
          Measure.UNWIND_LOSS);

  private ReportLosses() {}

  static String meaning(ModelSettings model) {
    return ("Historical VaR is the one-day loss that %s of past days exceed, with their moves scaled"
            + " to today's volatility. Regulatory VaR stretches it to %s days, and historical ES is"
            + " the mean of the worst %s. Unwinding VaR is the loss while each position is sold at"
            + " its own pace, so a hedge counts only while it is held. Market impact is how far"
            + " that selling moves prices. Unwinding loss adds those two and the cost of spreads.")
        .formatted(
            percentMark(1 - model.confidence()),
            Figures.amountMark(model.regulatoryDays()),
            percentMark(1 - model.esConfidence()));
  }

  /** Draws nothing if no scenario differs from another. */
  static void draw(Page page, PortfolioRisk risk) {
    LossDistribution.Histogram losses = risk.losses().histogram();
    double marked = risk.get(Measure.HISTORICAL_VAR);
    if (!(losses.to() > losses.from()) || Double.isNaN(marked)) {
      return;
    }
    double width = (losses.to() - losses.from()) / losses.counts().size();
    List<Histogram.Step> steps = new ArrayList<>();
    for (int count : losses.counts()) {
      double from = losses.from() + steps.size() * width;
      String note = "%s to %s: %d".formatted(amount(from), amount(from + width), count);
      steps.add(new Histogram.Step(from, from + width, count, note));
    }
    Axis across =
        Axis.around(
            "Loss in one day; a gain is negative",
            DoubleStream.of(losses.from(), losses.to(), marked),
            Figures::amountMark);
    page.chart(
        "Today's holdings on " + risk.losses().dates().length + " past days",
        new Histogram(across, steps, marked, "Historical VaR " + amount(marked)));
    BarChart worst = new BarChart();
    for (LossDistribution.Loss each : risk.losses().worst()) {
      worst.add(LocalDate.ofEpochDay(each.date()).toString(), each.loss(), amount(each.loss()));
    }
    page.chart("Worst dates, at today's volatility", worst);
  }
}
