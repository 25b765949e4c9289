package io.lowtide.web;

import static io.lowtide.web.Trail.opened;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.lowtide.records.output.AuditEntry;
import io.lowtide.records.output.Output;
import io.lowtide.web.view.JsonTrees;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class IncidentRoutesTest {
  private static final Instant OPENED = Instant.parse("2024-03-04T10:00:00Z");
  private static final Map<String, String> SETTINGS =
      Map.of(
          "LOWTIDE_INCIDENTS_OWNERS",
          "{'*': risk-head, fund: risk-desk, fund/book: book-risk}",
          "LOWTIDE_ACCESS_TOKENS",
          """
          {head: {secret: head-0123456789abcdef, right: change},
           desk: {secret: desk-0123456789abcdef, rights: {read: [fund], acknowledge: [fund/book]}}}""");

  @AutoClose private final TestServer server = new TestServer(SETTINGS);
  private final Client head = as("head", server);

  private static Client as(String user, TestServer server) {
    return server.client().with("Authorization", "Bearer " + user + "-0123456789abcdef");
  }

  private static void publish(TestServer server, AuditEntry entry) {
    server.view.accept(Output.AUDIT, "cap", entry.toJson());
  }

  private String fieldOf(String field, String portfolio, String cause) {
    publish(server, opened("it", OPENED, portfolio, cause));
    return head.get("incidents/it").json().get(field).textValue();
  }

  @Test
  void theOwnerIsThatOfTheNearestPortfolioAndTheClassFollowsTheCause() {
    assertThat(List.of("fund/book/a", "fund/bookish", "fund", "other"))
        .map(portfolio -> fieldOf("owner", portfolio, "TRADE"))
        .containsExactly("book-risk", "risk-desk", "risk-desk", "risk-head");
    assertThat(List.of("TRADE", "MARKET", "LIQUIDITY", "LIMIT", "DATA"))
        .map(cause -> fieldOf("class", "fund", cause))
        .containsExactly("ACTIVE", "PASSIVE", "PASSIVE", "PASSIVE", null);
  }

  @Test
  void anAssignmentIsAuditedAndOnlyAnAcknowledgementAnswers() {
    publish(server, opened("it", OPENED));
    JsonNode assigned = head.post("incidents/it/owner", "{'owner': ' trader '}").json();

    assertThat(assigned.get("owner").asText()).isEqualTo("trader");
    assertThat(assigned.get("overdue").asBoolean()).isTrue();
    assertThat(Instant.parse(assigned.get("dueAt").asText())).isEqualTo("2024-03-04T10:30:00Z");
    assertThat(List.of("/action", "/changedBy", "/before/owner", "/after/owner"))
        .map(field -> server.written.get(0).at(field).asText())
        .containsExactly("INCIDENT_ASSIGNED", "head", "book-risk", "trader");
    assertThat(List.of("'trader'", "' '", "5", "'a\\nb'", "'" + "x".repeat(201) + "'"))
        .map(owner -> head.post("incidents/it/owner", "{'owner': " + owner + "}").status())
        .containsExactly(409, 400, 400, 400, 400);

    publish(server, Trail.acknowledged("it", OPENED.plusSeconds(95)));
    JsonNode answered = head.get("incidents/it").json();
    assertThat(answered.get("secondsToAcknowledge").asInt()).isEqualTo(95);
    assertThat(answered.get("overdue").asBoolean()).isFalse();
  }

  @Test
  void eachActNeedsTheRightOnItsPortfolioAndAnotherDesksIncidentIsNotKnown() {
    Map.of("own", "fund/book", "read", "fund", "hidden", "other")
        .forEach((id, portfolio) -> publish(server, opened(id, OPENED, portfolio, "TRADE")));
    Client desk = as("desk", server);

    assertThat(desk.get("incidents").json().get("incidents"))
        .map(incident -> incident.get("incidentId").asText())
        .containsExactlyInAnyOrder("own", "read");
    Map.of("acknowledge", "{}", "comments", "{'comment': 'x'}", "owner", "{'owner': 'x'}")
        .forEach(
            (act, body) ->
                assertThat(List.of("own", "read", "hidden"))
                    .map(id -> desk.post("incidents/" + id + "/" + act, body).status())
                    .containsExactly(200, 403, 404));
  }

  @Test
  void aCommentThatTwoInstancesBothTookIsOneAndOtherWordsAreAnother() {
    String comment = "{'comment': 'Calling the trader', 'requestId': 'r1'}";
    publish(server, opened("it", OPENED));
    try (TestServer other = new TestServer(SETTINGS)) {
      publish(other, opened("it", OPENED));
      head.post("incidents/it/comments", comment).json();
      as("head", other).post("incidents/it/comments", comment).json();
      server.view.accept(Output.AUDIT, "cap", JsonTrees.bytes(other.written.get(0)));
    }
    head.post("incidents/it/comments", comment.replace("trader", "broker")).json();

    assertThat(head.get("incidents/it").json().get("history"))
        .map(entry -> entry.get("comment").textValue())
        .containsExactly(null, "Calling the trader", "Calling the broker");
    assertThat(head.get("audit").json().get("count").asInt()).isEqualTo(3);
  }
}
