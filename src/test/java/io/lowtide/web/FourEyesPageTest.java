package io.lowtide.web;

import static org.assertj.core.api.Assertions.assertThat;

import io.lowtide.Inputs;
import io.lowtide.limits.LimitState;
import io.lowtide.web.view.PublishedStatus;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

/** Two users, each signed in through the local provider in a browser of their own. */
class FourEyesPageTest {
  @AutoClose private final LocalProvider provider = new LocalProvider();
  @AutoClose private final Chromium trader = new Chromium();
  @AutoClose private final Chromium head = new Chromium();

  private void proposeRaise(String threshold) {
    trader.press("Raise");
    trader.see("dialog", "until a second user approves");
    trader.submit("threshold", threshold, "comment", "Until the block is sold");
    trader.see(".proposal", "Withdraw");
  }

  @Test
  void aRaiseIsProposedRefusedProposedAgainAndApprovedAndTakesEffectOnlyThen() {
    Map<String, String> environment =
        provider.environment(
            "{desk: {change: [fund/book], approve: [fund/book]}, heads: {approve: [fund]}}");
    environment.put("LOWTIDE_ACCESS_FOUR_EYES", "true");
    try (FundServer fund = new FundServer(environment)) {
      fund.send(new Inputs().limit("cap", "fund/book", "grossExposure", 60_000));
      String address = fund.client.address();
      provider.signIn(trader, address, "trader", "desk");
      provider.signIn(head, address, "risk-head", "heads");
      trader.visit(address, "limits");
      head.visit(address, "limits");

      proposeRaise("200k");
      assertThat(trader.page.innerText(".proposal")).doesNotContain("Approve", "Refuse");
      assertThat(head.see(".proposal", "Proposed by trader").innerText())
          .contains("at most 60.0k", "at most 200.0k, for 1 hour from approval");
      head.photograph("proposal");
      head.press("Refuse");
      head.submit("comment", "Too much");
      trader.page.waitForCondition(() -> trader.page.locator(".proposal").count() == 0);

      proposeRaise("80k");
      head.see(".proposal", "at most 80.0k");
      assertThat(fund.server.view.risk().statuses(null))
          .map(PublishedStatus::state)
          .containsExactly(LimitState.BREACH);
      head.press("Approve");
      head.see("dialog", "at most 60.0k");
      head.submit();
      trader.see("main tr:has(.badge.ok)", "raised from 60.0k");

      trader.visit(address, "audit");
      trader.see("td", "Too much");
      assertThat(trader.page.locator("tbody tr").allInnerTexts())
          .map(row -> String.join(" ", List.of(row.split("\\s*\\t\\s*")).subList(1, 3)))
          .containsSubsequence(
              "trader Limit raised",
              "risk-head Change approved",
              "trader Change proposed",
              "risk-head Change refused",
              "trader Change proposed");

      trader.visit(address, "portfolio?name=fund/book");
      trader.press("State NAV");
      trader.submit("nav", "2.5m");
      assertThat(head.see(".proposal", "State the NAV of fund/book").innerText())
          .contains("Nothing", "2,500,000 USD");
      head.press("Approve");
      head.submit();
      head.visit(address, "audit");
      head.see("tr:has-text('Change approved')", "NAV of fund/book: 2,500,000 USD");
      head.see("tr:has-text('NAV stated')", "trader");
    }
  }
}
