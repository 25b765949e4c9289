package io.lowtide.web.api.trial;

import static io.lowtide.web.view.JsonTrees.known;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.lowtide.measures.Ladder;
import io.lowtide.measures.Redemption;
import io.lowtide.web.view.JsonTrees;
import java.util.Comparator;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/** A redemption in one state of the market, as the route gives it. */
final class RedemptionJson {
  private static final int MOST_LISTED = 10;

  private RedemptionJson() {}

  static ObjectNode of(Redemption redemption, double days) {
    ObjectNode json = JsonTrees.object();
    ArrayNode byDay = json.putArray("coverageByDay");
    DoubleStream.of(days, 1, 2, 3, 5, 10, 30, 90)
        .distinct()
        .sorted()
        .forEach(
            day ->
                byDay
                    .addObject()
                    .put("days", day)
                    .put("proRata", known(redemption.proRataCoverage(day)))
                    .put("waterfall", known(redemption.waterfallCoverage(day))));
    json.set(
        "before",
        outcome(redemption.before()).remove(List.of("coverage", "paid", "shortfall", "unsold")));
    json.set("proRata", outcome(redemption.proRata(days)));
    return json.set("waterfall", outcome(redemption.waterfall(days)));
  }

  private static ObjectNode outcome(Redemption.Outcome outcome) {
    ObjectNode json =
        JsonTrees.object()
            .put("coverage", known(outcome.coverage()))
            .put("paid", known(outcome.paid()))
            .put("shortfall", known(outcome.shortfall()))
            .put("nav", known(outcome.nav()))
            .put("illiquidValue", known(outcome.illiquidValue()))
            .put("illiquidShare", known(outcome.illiquidValue() / outcome.nav()));
    ObjectNode ladder = json.putObject("assetLadder");
    for (int rung = 0; rung < Ladder.DAYS.size(); rung++) {
      ladder.put(Ladder.DAYS.get(rung).toString(), known(outcome.ladder().shares().get(rung)));
    }
    list(
        json.putArray("largest"),
        outcome.sales().stream().filter(sale -> sale.sold() < sale.value()),
        outcome);
    list(
        json.putArray("unsold"),
        outcome.sales().stream()
            .filter(sale -> sale.unsold() > 0)
            .sorted(Comparator.comparingDouble(sale -> -sale.unsold())),
        outcome);
    return json;
  }

  private static void list(
      ArrayNode rows, Stream<Redemption.Sale> sales, Redemption.Outcome outcome) {
    sales
        .limit(MOST_LISTED)
        .forEach(
            sale ->
                rows.addObject()
                    .put("symbol", sale.symbol())
                    .put("sold", known(sale.sold()))
                    .put("unsold", known(sale.unsold()))
                    .put("weight", known((sale.value() - sale.sold()) / outcome.nav())));
  }
}
