package io.lowtide.web;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import io.lowtide.Inputs;
import io.lowtide.Json;
import io.lowtide.Schemas;
import io.lowtide.config.reader.ConfigLoader;
import io.lowtide.engine.OperatingException;
import io.lowtide.limits.LimitState;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Supplier;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * See {@link FundServer} for the holdings. The limit {@code cap} is 60,000 on {@code fund/book}.
 */
class FourEyesTest {
  static final Map<String, String> USERS =
      Map.of(
          "LOWTIDE_ACCESS_FOUR_EYES",
          "true",
          "LOWTIDE_ACCESS_ANONYMOUS",
          "read",
          "LOWTIDE_ACCESS_TOKENS",
          """
          {trader: {secret: trader-0123456789abcdef, rights: {change: [fund/book]}},
           desk-head: {secret: desk-head-0123456789abcdef, rights: {approve: [fund/book], read: [fund]}},
           other-head: {secret: other-head-0123456789abcdef, rights: {change: [fund/other], approve: [fund/other]}},
           risk-head: {secret: risk-head-0123456789abcdef, rights: {change: ["*"], approve: ["*"]}},
           deputy: {secret: deputy-0123456789abcdef, rights: {approve: ["*"]}}}""");
  private static final String CAP =
      "{'id':'cap','portfolio':'%s','measure':'grossExposure','threshold':%s}";

  @AutoClose private final FundServer fund = new FundServer(USERS);

  @BeforeEach
  void setTheCap() {
    fund.send(new Inputs().limit("cap", "fund/book", "grossExposure", 60_000));
  }

  private Client as(String user) {
    return fund.client.with("Authorization", "Bearer " + user + "-0123456789abcdef");
  }

  private static String proposal(Client.Answer answer) {
    assertThat(answer.status()).as(answer.body()).isEqualTo(202);
    return "limits/proposals/" + Json.parse(answer.body()).at("/proposal/proposalId").asText();
  }

  private String proposeCap(String user, String portfolio, double threshold) {
    return proposal(as(user).post("limits", CAP.formatted(portfolio, threshold)));
  }

  private List<String> inForce() {
    return fund.server.view.limits().inForce(fund.server.view.heartbeats().now()).stream()
        .map(limit -> limit.id() + " " + (long) limit.threshold())
        .toList();
  }

  private List<String> acts() {
    return as("deputy")
        .get("audit")
        .json()
        .get("entries")
        .valueStream()
        .filter(entry -> entry.get("action").asText().startsWith("CHANGE_"))
        .map(entry -> entry.get("action").asText() + " " + entry.get("changedBy").asText())
        .toList();
  }

  @Test
  void aNewLimitAChangeARaiseAnImportAndARemovalEachWaitForApproval() throws IOException {
    Client trader = as("trader");
    Map<String, Supplier<Client.Answer>> steps = new LinkedHashMap<>();
    steps.put(
        "[cap 60000, new 5]",
        () -> trader.post("limits", CAP.formatted("fund/book", 5).replace("cap", "new")));
    steps.put(
        "[cap 65000, new 5]", () -> trader.post("limits", CAP.formatted("fund/book", 65_000)));
    steps.put(
        "[cap 90000, new 5]",
        () -> trader.post("limits/raise", "{'id':'cap','threshold':90000,'for':'1h'}"));
    steps.put(
        "[cap 90000, new 7]",
        () ->
            trader.post(
                "limits/import",
                "{'apply':true,'csv':'id,portfolio,measure,threshold\\nnew,fund/book,var,7'}"));
    steps.put("[new 7]", () -> trader.send("DELETE", "limits?id=cap", ""));

    for (Map.Entry<String, Supplier<Client.Answer>> step : steps.entrySet()) {
      List<String> before = inForce();
      String proposal = proposal(step.getValue().get());
      assertThat(inForce()).isEqualTo(before);
      as("desk-head").post(proposal + "/approve", "{}").json();
      assertThat(inForce()).hasToString(step.getKey());
    }
    for (JsonNode entry : as("deputy").get("audit").json().get("entries")) {
      Schemas.assertDescribes("audit", entry);
    }
  }

  @Test
  void aRaiseCannotBeApprovedOnceARecordInAnotherUnitHasComeIntoForce() {
    fund.send(
        new Inputs()
            .limit(
                "cap",
                "fund/book",
                "grossExposure",
                2,
                "thresholdUnit",
                "percentOfNav",
                "validFrom",
                Inputs.at("11:00:00")));
    String proposal =
        proposal(as("trader").post("limits/raise", "{'id':'cap','threshold':90000,'for':'1h'}"));
    assertThat(waiting().at("/0/outdated").asBoolean()).isFalse();
    fund.pass(Duration.ofHours(2));

    assertThat(waiting().at("/0/outdated").asBoolean()).isTrue();
    assertThat(as("deputy").post(proposal + "/approve", "{}").status()).isEqualTo(409);
    assertThat(inForce()).containsExactly("cap 2");
  }

  private JsonNode waiting() {
    return as("deputy").get("limits/proposals").json().get("proposals");
  }

  @Test
  void anApprovalThatWasNeverWrittenStaysListedAndIsMadeOnceWhenApprovedAgain(
      @TempDir Path folder) {
    try (DrivenServer driven =
        new DrivenServer(USERS, folder, Instant.parse(Inputs.at("10:00:00")))) {
      driven.pass(Duration.ofSeconds(5));
      Client deputy = TwoFunds.as("deputy", driven);
      String approve =
          proposal(TwoFunds.as("trader", driven).post("limits", CAP.formatted("fund/book", 5)))
              + "/approve";
      BiConsumer<String, byte[]> working = driven.server.onWrite;
      driven.server.onWrite =
          (label, value) -> {
            throw new OperatingException("Kafka did not confirm", new IOException());
          };
      assertThat(deputy.post(approve, "{}").status()).isEqualTo(503);
      driven.server.onWrite = working;
      driven.pass(Duration.ofSeconds(61));

      assertThat(deputy.get("limits/proposals").json().at("/proposals/0/approvedBy").asText())
          .isEqualTo("deputy");
      assertThat(deputy.post(approve, "{}").json().at("/proposal/state").asText())
          .isEqualTo("APPROVED");
      driven.pass(Duration.ofSeconds(61));
      assertThat(deputy.post(approve, "{}").error()).contains("already approved");
      assertThat(driven.server.view.limits().version("cap").changes()).isEqualTo(1);
    }
  }

  /** The book's 70,000 is over half of the fund's NAV of 100,000, and its A is in Energy. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "navs | {'portfolio':'fund','nav':%d}",
        "attributes | {'symbol':'A','sector':'Other %d'}"
      })
  void aNavOrAnAttributeEndsABreachOnlyOnceApprovedAndOnlyFromWhatWasShown(
      String route, String body) {
    fund.send(
        new Inputs()
            .limit(
                "energy",
                "fund",
                "grossExposure",
                40,
                "thresholdUnit",
                "percentOfNav",
                "where",
                "sector=Energy"));
    Supplier<LimitState> state = () -> fund.server.view.risk().statuses("fund").get(0).state();
    String first = proposal(as("risk-head").post(route, body.formatted(900_000)));
    assertThat(proposal(as("risk-head").post(route, body.formatted(900_000)))).isEqualTo(first);
    String second = proposal(as("risk-head").post(route, body.formatted(800_000)));

    assertThat(as("risk-head").post(first + "/approve", "{}").status()).isEqualTo(403);
    assertThat(as("desk-head").post(first + "/approve", "{}").status()).isIn(403, 404);
    assertThat(state.get()).isEqualTo(LimitState.BREACH);
    as("deputy").post(first + "/approve", "{}").json();
    assertThat(state.get()).isEqualTo(LimitState.OK);
    assertThat(as("deputy").post(second + "/approve", "{}").error()).contains("no longer");
    assertThat(waiting()).hasSize(1);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "ANONYMOUS | change | access.anonymous may not change",
        "TOKENS | {desk: {secret: desk-0123456789abcdef, right: change}} | the right to approve"
      })
  void fourEyesThatCouldNotWorkIsRefused(String key, String value, String error) {
    Map<String, String> environment = new LinkedHashMap<>(USERS);
    environment.put("LOWTIDE_ACCESS_" + key, value);

    assertThatThrownBy(() -> ConfigLoader.load(null, environment)).hasMessageContaining(error);
  }

  @Test
  void aRaiseRunsFromItsApproval() {
    String proposal =
        proposal(as("trader").post("limits/raise", "{'id':'cap','threshold':90000,'for':'1h'}"));
    fund.pass(Duration.ofHours(2));
    as("deputy").post(proposal + "/approve", "{}").json();
    fund.pass(Duration.ofMinutes(59));
    assertThat(inForce()).containsExactly("cap 90000");
    fund.pass(Duration.ofMinutes(1));
    assertThat(inForce()).containsExactly("cap 60000");
  }

  @Test
  void nobodyDecidesTheirOwnAndAnAnonymousUserTakesNoPart() {
    String proposal = proposeCap("risk-head", "fund/book", 1);

    assertThat(as("risk-head").post(proposal + "/approve", "{}").error()).contains("their own");
    assertThat(as("trader").post(proposal + "/approve", "{}").status()).isEqualTo(403);
    assertThat(as("trader").post(proposal + "/withdraw", "{}").status()).isEqualTo(403);
    assertThat(fund.client.post(proposal + "/approve", "{}").status()).isEqualTo(401);
    assertThat(fund.client.post(proposal + "/withdraw", "{}").status()).isEqualTo(401);
    assertThat(fund.client.post("limits", CAP.formatted("fund/book", 2)).error())
        .contains("sign in");
    assertThat(acts()).containsExactly("CHANGE_PROPOSED risk-head");
  }

  @Test
  void aMoveNeedsAnApproverOfBothPortfoliosAndIsHiddenFromOneWhoCannotReadBoth() {
    String proposal = proposeCap("risk-head", "fund/other", 1);

    assertThat(as("desk-head").post(proposal + "/approve", "{}").status()).isEqualTo(403);
    assertThat(as("other-head").post(proposal + "/approve", "{}").status()).isEqualTo(404);
    for (String user : List.of("trader", "other-head")) {
      assertThat(as(user).get("limits/proposals").json().get("proposals")).isEmpty();
      assertThat(as(user).get("audit").body()).doesNotContain("CHANGE_PROPOSED");
    }
    as("deputy").post(proposal + "/approve", "{}").json();
  }

  @Test
  void aRefusalNeedsAReasonAndEndsAProposalAsAWithdrawalDoes() {
    String refused = proposeCap("trader", "fund/book", 1);
    assertThat(proposeCap("trader", "fund/book", 1)).as("sent again").isEqualTo(refused);
    assertThat(as("deputy").post(refused + "/refuse", "{}").error()).startsWith("comment");
    as("deputy").post(refused + "/refuse", "{'comment':'Too low'}").json();
    String withdrawn = proposeCap("trader", "fund/book", 2);
    as("trader").post(withdrawn + "/withdraw", "{}").json();

    assertThat(as("risk-head").post(refused + "/approve", "{}").error())
        .contains("deputy has already refused");
    assertThat(as("risk-head").post(withdrawn + "/approve", "{}").status()).isEqualTo(409);
    assertThat(inForce()).containsExactly("cap 60000");
    assertThat(acts())
        .containsExactly(
            "CHANGE_WITHDRAWN trader",
            "CHANGE_PROPOSED trader",
            "CHANGE_REFUSED deputy",
            "CHANGE_PROPOSED trader");
  }

  @Test
  void aProposalWhoseLimitHasChangedCannotBeApproved() {
    String proposal = proposeCap("trader", "fund/book", 1);
    fund.send(new Inputs().limit("cap", "fund/book", "grossExposure", 50_000));

    Client.Answer answer = as("deputy").post(proposal + "/approve", "{}");
    assertThat(answer.status()).isEqualTo(409);
    assertThat(Json.parse(answer.body()).at("/lastChange/after/threshold").asInt())
        .isEqualTo(50_000);
    assertThat(as("deputy").get("limits/proposals").json().at("/proposals/0/outdated").asBoolean())
        .isTrue();
    assertThat(inForce()).containsExactly("cap 50000");
  }
}
