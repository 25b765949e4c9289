package io.lowtide.cli.analysis;

import io.lowtide.analysis.explain.Explanation;
import io.lowtide.analysis.explain.Explanation.Move;
import io.lowtide.analysis.explain.Explanation.PositionMove;
import io.lowtide.analysis.explain.Step;
import io.lowtide.cli.output.LimitWords;
import io.lowtide.cli.output.ResultLayout;
import io.lowtide.cli.output.TextTable;
import io.lowtide.market.Settings;
import io.lowtide.measures.Figure;
import io.lowtide.pages.Figures;
import java.time.ZoneId;

/** An explanation, laid out for people. */
record ExplainView(Explanation explanation, long from, long to, Settings settings) {
  private static final int POSITIONS_SHOWN = 5;

  void show(ResultLayout layout) {
    Figure figure = explanation.subject().figure();
    ZoneId zone = settings.session().timeZone();
    layout.paragraph(
        "%s of %s%s. Times are in %s."
            .formatted(
                figure.label(),
                explanation.subject().portfolio(),
                figure.measure().isMoney() ? ", in " + settings.currency() : "",
                zone.getId().replaceFirst("^Z$", "UTC")));
    TextTable steps = new TextTable("Step", ">Change", ">Figure");
    double level = explanation.from().value();
    steps.add(Figures.time(from, zone), "", amount(level));
    for (Move move : explanation.moves()) {
      level += move.change();
      steps.add(move.step().label(), signed(move.change()), amount(level));
    }
    double end = explanation.to().value();
    steps.add(Figures.time(to, zone), signed(end - explanation.from().value()), amount(end));
    layout.table(steps);
    explanation.notes().forEach(layout::paragraph);
    if (explanation.moves().stream().anyMatch(move -> !move.positions().isEmpty())) {
      layout.heading("The positions behind each step");
      TextTable table = new TextTable("Step", "Position", ">Change", ">Input before", ">After");
      explanation.moves().forEach(move -> addPositions(move, table));
      layout.table(table);
    }
  }

  private void addPositions(Move move, TextTable table) {
    double rest = move.rest();
    for (int i = 0; i < move.positions().size(); i++) {
      PositionMove position = move.positions().get(i);
      if (i >= POSITIONS_SHOWN) {
        rest += position.change();
        continue;
      }
      table.add(
          i == 0 ? move.step().label() : "",
          position.symbol(),
          signed(position.change()),
          input(move.step(), position.from()),
          input(move.step(), position.to()));
    }
    if (!move.positions().isEmpty() && Math.abs(rest) >= 0.005) {
      table.add("", "others, and diversification", signed(rest), "", "");
    }
  }

  private static String input(Step step, double value) {
    return switch (step) {
      case HOLDINGS, PRICES, VOLUMES -> Figures.amount(value);
      case EXCHANGE_RATES -> Figures.fixed(value, 5);
      case VOLATILITIES, SPREADS -> Figures.percent(value, 3);
      case CORRELATIONS, OTHER -> "";
    };
  }

  private String amount(double value) {
    return LimitWords.value(explanation.subject().figure().field(), value);
  }

  private String signed(double change) {
    return (change > 0 ? "+" : "") + amount(change);
  }
}
