package io.lowtide.web;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import io.lowtide.Inputs;
import io.lowtide.config.Config;
import io.lowtide.config.reader.ConfigLoader;
import io.lowtide.engine.input.Kind;
import io.lowtide.history.HistoryWriter;
import io.lowtide.history.TestHistory;
import io.lowtide.kafka.DrivenTopology;
import io.lowtide.kafka.MarketMirror;
import io.lowtide.market.Nanos;
import io.lowtide.records.output.DashboardRecord;
import io.lowtide.records.output.DashboardRecord.Heartbeat;
import io.lowtide.records.output.Output;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.time.ZoneOffset;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.apache.kafka.streams.test.TestRecord;

/**
 * The real topology, history and server with no broker, on a clock that only the test moves. Two
 * that are given the same input give the same bytes.
 */
final class DrivenServer implements AutoCloseable {
  final TestServer server;
  private final DrivenTopology topology;
  private final TestHistory kept;
  private final MarketMirror market;
  private volatile Instant now;
  private Heartbeat beat;

  DrivenServer(Map<String, String> environment, Path folder, Instant start) {
    Map<String, String> variables = new HashMap<>(environment);
    variables.put("LOWTIDE_TOPICS_PARTITIONS", "1");
    Config config = ConfigLoader.load(null, variables);
    now = start;
    topology = new DrivenTopology(config, folder.resolve("state"), start);
    kept = new TestHistory(config, folder);
    InstantSource clock = () -> now;
    server = new TestServer(variables, kept.history, clock.withZone(ZoneOffset.UTC));
    market = new MarketMirror(server.published);
    server.onWrite =
        (label, value) -> {
          Inputs written = new Inputs();
          Kind kind = Kind.valueOf(label.toUpperCase(Locale.ROOT));
          written.lines().add(new Inputs.Line(kind, new String(value, UTF_8)));
          send(written).pass(Duration.ofSeconds(2));
        };
  }

  /** The clock stands still. */
  synchronized DrivenServer send(Inputs inputs) {
    topology.send(inputs);
    return follow();
  }

  /** In ten steps. */
  synchronized DrivenServer pass(Duration time) {
    for (int step = 0; step < 10; step++) {
      topology.pass(time.dividedBy(10));
    }
    now = now.plus(time);
    return follow();
  }

  private DrivenServer follow() {
    server.view.backlog().measured(Duration.ZERO, false);
    List<JsonNode> written = List.copyOf(server.written);
    server.written.clear();
    kept.audit(
        written.stream()
            .filter(record -> record.has("action"))
            .map(entry -> entry.toString().getBytes(UTF_8))
            .toList());
    for (Output output : Output.values()) {
      List<TestRecord<String, byte[]>> records = topology.records(output);
      for (TestRecord<String, byte[]> record : records) {
        if (output == Output.DESK_MARKET) {
          market.accept(record.key(), record.value());
        }
        server.view.accept(output, record.key(), record.value());
        if (output == Output.DESK_VIEW && record.key().startsWith("heartbeat|")) {
          beat = DashboardRecord.read(record.value(), Heartbeat.class);
        }
      }
      if (output == Output.AUDIT || output == Output.HISTORY) {
        kept.write(
            output,
            records.stream()
                .map(record -> new HistoryWriter.Published(record.key(), record.value()))
                .toList());
      }
      records.clear();
    }
    if (beat != null) {
      // A busy engine beats at other moments than an idle one, so the last is brought up to now.
      long since = Nanos.of(now) - beat.wallClock();
      Heartbeat present =
          new Heartbeat(
              0,
              Nanos.of(now),
              beat.marketTime(),
              beat.heardAt(),
              beat.now() + since,
              beat.staleClock(),
              beat.loading());
      server.view.accept(Output.DESK_VIEW, present.key(), present.toJson());
    }
    return this;
  }

  @Override
  public void close() {
    server.close();
    kept.close();
    topology.close();
  }
}
