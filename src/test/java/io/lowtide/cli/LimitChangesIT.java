package io.lowtide.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import io.lowtide.Json;
import io.lowtide.config.Config;
import io.lowtide.config.reader.ConfigLoader;
import io.lowtide.web.Client;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Changes to limits that reach two instances at the same moment. */
class LimitChangesIT {
  private static final String CAP =
      "{'id':'cap','portfolio':'fund','measure':'var','threshold':%d,'revision':%d}";
  private static final String RAISE = "{'id':'cap','threshold':%d,'for':'1h','revision':%d}";

  @TempDir Path folder;
  @AutoClose private TwoInstances instances;

  private Client one;
  private Client other;

  private static Config config(boolean fourEyes) {
    return ConfigLoader.load(
        null,
        Map.of(
            "LOWTIDE_ACCESS_FOUR_EYES",
            String.valueOf(fourEyes),
            "LOWTIDE_HISTORY_ENABLED",
            "false",
            "LOWTIDE_ACCESS_TOKENS",
            """
            {trader: {secret: trader-0123456789abcdef, right: change},
             risk-head: {secret: risk-head-0123456789abcdef, rights: {approve: ["*"]}}}"""));
  }

  private static Client as(String user, Client client) {
    return client.with("Authorization", "Bearer " + user + "-0123456789abcdef");
  }

  /** Waits until it takes changes. */
  private static Client ready(Client client) {
    Client trader = as("trader", client);
    await()
        .atMost(RunningEngine.PATIENCE)
        .until(() -> trader.send("DELETE", "limits?id=none", "").status() == 404);
    return trader;
  }

  /** Returns the refusal that one of the two must get. */
  private static JsonNode race(Supplier<Client.Answer> first, Supplier<Client.Answer> second) {
    CompletableFuture<Client.Answer> sent = CompletableFuture.supplyAsync(second);
    List<Client.Answer> answers =
        Stream.of(first.get(), sent.join())
            .sorted(Comparator.comparingInt(Client.Answer::status))
            .toList();
    assertThat(answers.get(0).status()).as(answers.toString()).isIn(200, 202);
    assertThat(answers.get(1).status()).as(answers.toString()).isEqualTo(409);
    return Json.parse(answers.get(1).body());
  }

  /** Waits until both have this many changes to the limit in their trail, and returns the last. */
  private JsonNode awaitChanges(int count) {
    for (Client client : List.of(one, other)) {
      await()
          .atMost(RunningEngine.PATIENCE)
          .untilAsserted(() -> assertThat(entries(client, "LIMIT_")).hasSize(count));
    }
    return entries(one, "LIMIT_").get(0);
  }

  private static List<JsonNode> entries(Client client, String action) {
    return client
        .get("audit")
        .json()
        .get("entries")
        .valueStream()
        .filter(entry -> entry.get("action").asText().startsWith(action))
        .toList();
  }

  @Test
  void ofTwoChangesOrApprovalsAtOnceExactlyOneTakesEffectAndAProposalOutlivesARestart() {
    instances = new TwoInstances(folder);
    one = instances.startFirst(config(false));
    other = ready(instances.startSecond(config(false)));
    one = ready(one);

    int revision = 0;
    for (String body : List.of(CAP, CAP, CAP, RAISE, RAISE)) {
      int from = revision++;
      String route = body.equals(CAP) ? "limits" : "limits/raise";
      JsonNode refusal =
          race(
              () -> one.post(route, body.formatted(10 * from + 1, from)),
              () -> other.post(route, body.formatted(10 * from + 2, from)));
      JsonNode made = awaitChanges(revision);
      // A busy engine may not have shown the first change when the second is refused.
      if (!refusal.get("error").asText().endsWith("on its way")) {
        assertThat(refusal.get("lastChange")).isEqualTo(made);
      }
    }
    assertThat(one.send("DELETE", "limits?id=cap&revision=5", "").status()).isIn(200, 202);
    assertThat(other.post("limits", CAP.formatted(7, 5)).status()).isEqualTo(409);
    awaitChanges(8);

    Client.Answer proposed =
        ready(instances.startSecond(config(true))).post("limits", CAP.formatted(9, 0));
    String approve =
        "limits/proposals/"
            + Json.parse(proposed.body()).at("/proposal/proposalId").asText()
            + "/approve";
    other = ready(instances.startSecond(config(true)));
    ready(one);
    assertThat(other.get("limits/proposals").json().get("proposals"))
        .hasSize(1)
        .isEqualTo(one.get("limits/proposals").json().get("proposals"));
    awaitChanges(8);

    race(
        () -> as("risk-head", one).post(approve, "{}"),
        () -> as("risk-head", other).post(approve, "{}"));
    assertThat(awaitChanges(9).at("/after/threshold").asInt()).isEqualTo(9);
    assertThat(entries(other, "CHANGE_APPROVED")).hasSize(1);
  }
}
