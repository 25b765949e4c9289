package io.lowtide.files;

import io.lowtide.config.UserText;
import io.lowtide.ledger.Fill;
import io.lowtide.ledger.Position;
import io.lowtide.limits.Limit;
import io.lowtide.market.Session;
import java.time.LocalDate;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/** Adds remarks on likely slips, which would otherwise show only as a figure that is wrong. */
record Slips(List<Position> positions, List<Fill> fills, List<Limit> limits, List<String> remarks) {

  /** An export with a date but no time is as often of the day's end as of its start. */
  void findFillsOfTheSameDay(Session home) {
    Set<List<Object>> mornings = new HashSet<>();
    for (Position position : fills.isEmpty() ? List.<Position>of() : positions) {
      mornings.add(List.of(position.portfolio(), position.time()));
    }
    fills.stream()
        .filter(
            fill ->
                mornings.contains(
                    List.<Object>of(fill.portfolio(), home.startOf(home.dateOf(fill.time())))))
        .findFirst()
        .ifPresent(
            fill ->
                remarks.add(
                    "the positions of %s on %s count from midnight, so fills later that day add to them; if they are the day's last, give them a time"
                        .formatted(
                            fill.portfolio(), LocalDate.ofEpochDay(home.dateOf(fill.time())))));
  }

  /** Portfolios that are nearly one, and fills that share an id. */
  void compareNames() {
    Map<String, String> books = new HashMap<>();
    Stream.of(
            positions.stream().map(Position::portfolio),
            fills.stream().map(Fill::portfolio),
            limits.stream().map(Limit::portfolio))
        .flatMap(names -> names)
        .distinct()
        .forEach(
            name -> {
              String other =
                  books.putIfAbsent(name.toLowerCase(Locale.ROOT).replaceAll("[. ]", ""), name);
              if (other != null) {
                remarks.add(
                    UserText.quote(other)
                        + " and "
                        + UserText.quote(name)
                        + " are two portfolios; is one a slip?");
              }
            });
    Map<List<Object>, Fill> ids = new HashMap<>();
    for (Fill fill : fills) {
      Fill first = ids.putIfAbsent(List.of(fill.portfolio(), fill.id(), fill.version()), fill);
      if (first != null && !first.equals(fill)) {
        remarks.add(
            "two different fills have the id "
                + UserText.quote(fill.id())
                + " and the same version, so the second is ignored as a repeat");
      }
    }
  }
}
