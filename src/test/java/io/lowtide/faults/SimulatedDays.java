package io.lowtide.faults;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import io.lowtide.Inputs;
import java.time.LocalDate;
import java.util.HashMap;
import java.util.Map;

/**
 * A simulated cluster that lives through past days, and is crashed and delayed on each. It keeps
 * symbols for two market days and books' records for three. The share {@code MARKET} ticks every
 * day.
 */
final class SimulatedDays {
  private static final LocalDate FIRST = LocalDate.of(2024, 1, 1);

  final SimulatedCluster cluster;

  /** All that has been sent. */
  final Inputs all;

  private int day;

  /**
   * @param settings names and values in turn
   */
  SimulatedDays(long seed, String... settings) {
    Map<String, String> environment =
        new HashMap<>(Map.of("LOWTIDE_ENGINE_SYMBOL_DAYS", "2", "LOWTIDE_ENGINE_BOOK_DAYS", "3"));
    for (int i = 0; i < settings.length; i += 2) {
      environment.put(settings[i], settings[i + 1]);
    }
    all = new Inputs(environment);
    cluster = new SimulatedCluster(all.config(), seed);
    tick();
  }

  static LocalDate date(int day) {
    return FIRST.plusDays(day);
  }

  static String at(int day, int hour) {
    return "%sT%02d:00:00Z".formatted(date(day), hour);
  }

  int day() {
    return day;
  }

  /** The time of the day's last tick. */
  String now() {
    return at(day, 11);
  }

  void send(Inputs inputs) {
    all.lines().addAll(inputs.lines());
    cluster.send(inputs);
    for (int step = 0; step < 24; step++) {
      cluster.step();
      if (step % 8 == 7) {
        cluster.strike();
      }
    }
    cluster.settle();
  }

  void pass(int days) {
    for (int i = 0; i < days; i++) {
      day++;
      tick();
    }
  }

  private void tick() {
    send(
        new Inputs()
            .quote(at(day, 10), "MARKET", 50, 50)
            .quote(now().replace("11:00", "10:59"), "MARKET", 50, 50)
            .quote(now(), "MARKET", 50, 50)
            .fill(now(), "daily" + day, 0, "daily", "MARKET", 1));
  }

  /** Its last record with its positions; missing if it has none. */
  JsonNode portfolio(String name) {
    for (JsonNode portfolio : cluster.auditor.published()) {
      if (portfolio.get("portfolio").asText().equals(name)) {
        return portfolio;
      }
    }
    return MissingNode.getInstance();
  }

  double quantity(String book, String symbol) {
    for (JsonNode position : portfolio(book).path("positions")) {
      if (position.get("symbol").asText().equals(symbol)) {
        return position.get("quantity").asDouble();
      }
    }
    return 0;
  }

  String flags(String portfolio) {
    return portfolio(portfolio).get("flags").toString();
  }

  void assertFiguresOfReport() {
    cluster.auditor.assertFiguresOf(all.report());
  }
}
