package io.lowtide.web;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.lowtide.Inputs;
import io.lowtide.limits.Limit;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** The user {@code trader} may change {@code fund/book}, and may not read {@code fund/other}. */
class LimitRightsTest {
  private static final String LIMIT = "{'id':'%s','portfolio':'%s','measure':'var','threshold':7}";
  private static final String FILE =
      "{'apply':%s,'removeOthers':true,'csv':'id,portfolio,measure,threshold\\n%s'}";

  @AutoClose
  private final FundServer fund =
      new FundServer(
          Map.of(
              "LOWTIDE_ACCESS_TOKENS",
              "{trader: {secret: trader-0123456789abcdef, rights: {change: [fund/book]}}}"));

  private final Client trader = fund.client.with("Authorization", "Bearer trader-0123456789abcdef");

  @BeforeEach
  void setLimits() {
    fund.send(
        new Inputs()
            .limit("own", "fund/book", "var", 1)
            .limit("theirs", "fund/other", "var", 2)
            .limit("parent", "fund", "var", 3)
            .limit("each", "fund/*", "var", 4));
  }

  @Test
  void aDeskSeesItsOwnLimitsAndItsPartOfAPattern() {
    JsonNode limits = trader.get("limits").json();
    assertThat(limits.get("limits"))
        .map(limit -> limit.get("id").asText() + " " + limit.get("mayChange"))
        .containsExactly("each false", "own true");
    assertThat(limits.toString()).doesNotContain("fund/other");
    assertThat(trader.get("limits/export").body().lines()).hasSize(2);
    assertThat(trader.get("limits?id=theirs").error())
        .isEqualTo(trader.get("limits?id=absent").error().replace("absent", "theirs"));

    String preview = FILE.formatted(false, "own,fund/book,var,5");
    JsonNode before = trader.post("limits/import", preview).json();
    fund.send(new Inputs().limit("theirs", "fund/other", "var", 9));
    assertThat(trader.post("limits/import", preview).json()).isEqualTo(before);
    assertThat(before.get("notInFile")).isEmpty();
  }

  @Test
  void aDeskCanNeitherOverwriteMoveRaiseNorRemoveAnothersLimit() {
    Client.Answer taken = trader.post("limits", LIMIT.formatted("theirs", "fund/book"));
    assertThat(taken.status()).isEqualTo(409);
    assertThat(taken.body()).contains("already in use").doesNotContain("fund/other", "lastChange");
    assertThat(
            List.of(
                trader.post("limits", LIMIT.formatted("own", "fund/other")),
                trader.post("limits", LIMIT.formatted("wide", "fund/*")),
                trader.post("limits/preview", LIMIT.formatted("own", "fund/other")),
                trader.post("limits", "{'id':'theirs','removed':true}"),
                trader.post("limits/raise", "{'id':'theirs','threshold':9,'for':'1h'}"),
                trader.send("DELETE", "limits?id=parent", ""),
                trader.post("navs", "{'portfolio':'fund','nav':1}"),
                trader.get("attributes?symbol=C")))
        .allMatch(answer -> answer.status() == 404);
    assertThat(
            List.of(
                trader.post("limits", LIMIT.formatted("each", "fund/book")),
                trader.post("limits/raise", "{'id':'each','threshold':9,'for':'1h'}"),
                trader.post("attributes", "{'symbol':'A','sector':'Banks'}")))
        .allMatch(answer -> answer.status() == 403);
    for (String line :
        List.of("theirs,fund/book,var,2", "theirs,fund/other,var,2", "own,fund/other,var,1")) {
      assertThat(trader.post("limits/import", FILE.formatted(true, line)).error())
          .contains("line 2");
    }
    assertThat(fund.server.written).isEmpty();

    trader.post("limits/import", FILE.formatted(true, "new,fund/book,var,5")).json();
    assertThat(fund.server.view.limits().all())
        .map(Limit::id)
        .containsExactly("each", "new", "parent", "theirs");
  }
}
