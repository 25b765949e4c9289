package io.lowtide.kafka;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.lowtide.Inputs;
import io.lowtide.analysis.whatif.PublishedState;
import io.lowtide.config.Config;
import io.lowtide.engine.input.Kind;
import io.lowtide.records.output.Output;
import io.lowtide.web.view.ReadModel;
import java.nio.file.Path;
import java.time.Clock;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ForgottenKeysTest {
  private static String at(int day, int minute) {
    return "2024-01-%02dT10:%02d:00Z".formatted(day, minute);
  }

  private static Inputs dayOf(int day, String... symbols) {
    Inputs inputs = new Inputs().fill(at(day, 0), "F" + day, 0, "book", "HELD", 1);
    for (int minute = 0; minute < 4; minute++) {
      for (String symbol : symbols) {
        inputs.quote(at(day, minute), symbol, 9, 9.1).trade(at(day, minute), symbol, 9, 100);
      }
    }
    return inputs;
  }

  @Test
  void nothingIsLeftOfWhatIsForgottenInAnyStoreCompactedTopicOrView(@TempDir Path folder) {
    Config config =
        new Inputs(Map.of("LOWTIDE_ENGINE_SYMBOL_DAYS", "1", "LOWTIDE_ENGINE_BOOK_DAYS", "1"))
            .config();
    ReadModel view = new ReadModel(config, Clock.systemUTC());
    PublishedState published = new PublishedState(config.settings());
    MarketMirror mirror = new MarketMirror(published);
    Map<String, String> live = new TreeMap<>();
    Set<String> everKept = new TreeSet<>();
    try (DrivenTopology topology = new DrivenTopology(config, folder)) {
      topology.send(
          dayOf(1, "HELD", "GONE-idle", "GONE-sold")
              .fill(at(1, 1), "GONE-1", 0, "book", "GONE-sold", 5)
              .fill(at(1, 2), "GONE-2", 0, "book", "GONE-sold", -5)
              .fill(at(1, 1), "GONE-3", 0, "book", "HELD", 5)
              .position(at(1, 1), "book/GONE", "HELD", 5)
              .limit("slices", "**", "grossExposure", 1e6, "per", "symbol")
              .limit("GONE-removed", "book", "oamlr", 1e6)
              .limit("expired", "book", "oamlr", 1e6, "validTo", at(2, 0)));
      topology
          .settle()
          .send(dayOf(2, "HELD", "GONE-idle").position(at(2, 1), "book/GONE", "HELD", 0));
      topology.send(new Inputs().add(Kind.LIMITS, "id", "GONE-removed", "removed", true));
      topology.settle().send(dayOf(3, "HELD").position(at(3, 1), "book", "OTHER", 0));
      for (int day = 4; day <= 8; day++) {
        topology.settle().send(dayOf(day, "HELD"));
      }
      topology.settle();
      List<String> compacted =
          TopicPlan.outputs(config).stream()
              .filter(plan -> plan.retention() == TopicPlan.Retention.COMPACTED)
              .map(TopicPlan::name)
              .toList();
      topology.forEachWritten(
          (topic, record) -> {
            if (!topic.endsWith("-changelog") && !compacted.contains(topic)) {
              return;
            }
            String key = new String(record.key(), UTF_8);
            String name =
                topic.replaceAll("lowtide.(engine-)?|-changelog", "")
                    + " "
                    + key.replace('\0', '|');
            live.compute(
                name,
                (same, old) -> record.value() == null ? null : new String(record.value(), UTF_8));
            everKept.add(name);
            for (Output output : Output.values()) {
              if (topic.equals("lowtide." + output.label())) {
                view.accept(output, key, record.value());
              }
            }
            if (topic.endsWith(Output.DESK_MARKET.label())) {
              mirror.accept(key, record.value());
            }
          });
    }
    assertThat(everKept)
        .contains(
            "desk-view liquidity|GONE-idle",
            "desk-market profile|GONE-idle",
            "portfolio-risk book/GONE")
        .anyMatch(name -> name.startsWith("market-windows GONE-idle"));
    live.entrySet()
        .removeIf(each -> !(each.getKey() + each.getValue()).matches("(?s).*(GONE|expired).*"));
    assertThat(live.keySet())
        .allMatch(
            name ->
                name.matches("(ledger forgotten|risk-state audited-limit|desk-view fills)\\|.*"));
    assertThat(view.symbolCount()).isEqualTo(1);
    assertThat(view.liquidity().of("GONE-idle")).isNull();
    assertThat(view.risk().names()).containsExactly("book");
    assertThat(published.isBook("book/GONE")).isFalse();
  }
}
