package io.lowtide.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import io.lowtide.Inputs;
import io.lowtide.Json;
import io.lowtide.config.Config;
import io.lowtide.ledger.Fill;
import io.lowtide.market.Nanos;
import io.lowtide.market.Quote;
import io.lowtide.market.Trade;
import io.lowtide.stream.Cluster;
import io.lowtide.stream.EmbeddedBroker;
import io.lowtide.stream.InputPublisher;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Two engines on a broker of their own, one of which is killed while records flow. */
class ExactlyOnceIT {
  private static final int TRADES = 300_000;
  private static final List<String> SYMBOLS = List.of("A", "B", "C", "D", "E", "F");

  @Test
  void everyTradeAndFillCountsOnceThoughAnEngineIsKilledUnderLoad(@TempDir Path folder)
      throws IOException {
    try (EmbeddedBroker broker = new EmbeddedBroker(folder.resolve("kafka"), 0);
        RunningEngine doomed = start(broker, folder.resolve("doomed"));
        RunningEngine survivor = start(broker, folder.resolve("survivor"));
        InputPublisher publisher =
            new InputPublisher(new Cluster(broker.bootstrapServers(), Config.DEFAULTS))) {
      long start = Inputs.TODAY.toEpochDay() * Nanos.DAY;
      for (int i = 0; i < TRADES; i++) {
        String symbol = SYMBOLS.get(i % SYMBOLS.size());
        publisher.send(new Trade(start + i * 100L * Nanos.MILLI, symbol, 10, 1));
        if (i % 1001 == 0) {
          publisher.send(new Fill(start + i, "F" + i, 0, "fund/" + symbol, symbol, 1));
          publisher.flush();
          LockSupport.parkNanos(20 * Nanos.MILLI);
        }
        if (i == TRADES / 2) {
          await()
              .atMost(RunningEngine.PATIENCE)
              .until(() -> !survivor.records("position-risk").isEmpty());
        } else if (i == 3 * TRADES / 4) {
          doomed.close();
        }
      }
      // The next day's first quote makes yesterday's volume the daily volume, to the share.
      SYMBOLS.forEach(symbol -> publisher.send(new Quote(start + Nanos.DAY, symbol, 10, 10)));
      publisher.flush();
      await()
          .atMost(RunningEngine.PATIENCE)
          .untilAsserted(
              () -> {
                JsonNode fund =
                    Json.parse(survivor.get("/api/v1/risk?portfolio=fund").body())
                        .at("/portfolios/0");
                assertThat(fund.findValuesAsText("dailyVolume"))
                    .hasSize(SYMBOLS.size())
                    .containsOnly("50000.0");
                assertThat(fund.findValuesAsText("quantity")).containsOnly("50.0");
              });
    }
  }

  private static RunningEngine start(EmbeddedBroker broker, Path folder) throws IOException {
    return RunningEngine.on(broker.bootstrapServers(), "lowtide.", Files.createDirectories(folder));
  }
}
