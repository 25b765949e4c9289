package io.lowtide.web;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.lowtide.Inputs;
import io.lowtide.limits.Limit;
import java.time.Duration;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

/** Changes to limits on the page. The gross exposure of {@code fund/book} is 70,000. */
class LimitPageTest {
  private static final String CAP =
      "{'id':'cap','portfolio':'fund/book','measure':'grossExposure','threshold':%s%s}";

  @AutoClose private final FundServer fund = new FundServer();
  @AutoClose private final Chromium browser = new Chromium();

  private void setCap(double threshold, String more) {
    fund.client.post("limits", CAP.formatted(threshold, more)).json();
  }

  private void raiseCap(double threshold) {
    fund.client
        .post("limits/raise", "{'id':'cap','for':'1h','threshold':" + threshold + "}")
        .json();
  }

  private void visit(String view) {
    browser.visit(fund.client.address(), view);
  }

  private void open(String button) {
    browser.press(button);
    browser.page.waitForSelector("dialog");
  }

  private void refusedWith(String words) {
    browser.see("dialog [role=alert]", words);
    browser.see("dialog button", "Cancel").click();
  }

  private void openIncident(int newest) {
    JsonNode incident = fund.client.get("incidents").json().get("incidents").get(newest);
    visit("incident?id=" + incident.get("incidentId").asText());
  }

  @Test
  void aChangeThatAnotherHasOvertakenIsRefusedAndShowsWhatThatWas() {
    setCap(90_000, "");
    visit("limits");
    open("Change");
    setCap(60_000, "");
    browser.submit("warnAt", "80");
    refusedWith("at most 60.0k; was 90.0k");

    browser.see("main tr", "at most 60.0k");
    open("Raise");
    setCap(1.5, ",'thresholdUnit':'percentOfNav'");
    browser.submit("threshold", "80k");
    refusedWith("at most 1.5% of NAV; was");

    open("Raise");
    raiseCap(3);
    browser.submit("threshold", "2");
    refusedWith("at most 3% of NAV until");

    browser.see("main tr", "raised from");
    open("Change");
    fund.client.send("DELETE", "limits?id=cap", "").json();
    browser.submit("warnAt", "80");
    refusedWith("anonymous removed \"cap\"");

    open("New limit");
    setCap(50_000, "");
    browser.submit("id", "cap", "portfolio", "fund", "threshold", "1m");
    refusedWith("anonymous made \"cap\"");
    assertThat(fund.server.view.limits().all()).map(Limit::threshold).containsExactly(50_000.0);
  }

  @Test
  void aClosedIncidentKeepsItsFiguresAndTheNextNamesTheRaiseThatExpired() {
    setCap(60_000, "");
    setCap(50_000, "");
    raiseCap(80_000);
    openIncident(0);
    browser.see(".incident .lead", "opened at 70.0k against 60.0k");
    browser.see(".incident .facts", "70.0k against 50.0k");

    fund.pass(Duration.ofHours(1));
    openIncident(0);
    browser.see(".incident .facts", "The temporary 80.0k expired at 11:00");
    visit("audit");
    assertThat(browser.see("tr", "; now 50.0k").innerText())
        .contains("Raise expired", "at most 80.0k until");
  }

  @Test
  void changingWhatABreachedLimitMeasuresClosesItsIncidentAndOpensAnother() {
    fund.send(new Inputs().limit("cap", "fund/book", "var", 1));
    visit("limits");
    open("Change");
    browser.page.selectOption("dialog [name=measure]", "grossExposure");
    browser.submit();
    browser.see("main tr", "Gross exposure");

    openIncident(0);
    browser.see(".incident.open", "Gross exposure 70.0k");
    openIncident(1);
    assertThat(browser.see(".incident", "Closed").innerText())
        .contains("VaR opened at")
        .doesNotContain("70.0k");
  }

  @Test
  void changingABreachedLimitsSymbolClosesItsIncidentAndOpensAnother() {
    fund.send(new Inputs().limit("cap", "fund/book", "marketValue", 1, "symbol", "A"));
    visit("limits");
    open("Change");
    browser.submit("symbol", "B");
    browser.see("main tr", "Market value of B");

    openIncident(0);
    browser.see(".incident.open", "Market value of B 20.0k");
    openIncident(1);
    browser.see(".incident", "Market value of A opened at 50.0k");
  }

  @Test
  void aRaiseIsRefusedIfARecordInAnotherUnitHasComeIntoForceSinceItsFormWasOpened() {
    setCap(60_000, "");
    setCap(1.5, ",'thresholdUnit':'percentOfNav','validFrom':'2024-03-04T10:05:00Z'");
    visit("limits");
    open("Raise");
    fund.pass(Duration.ofMinutes(10));
    browser.submit("threshold", "80k");

    refusedWith("no longer the one in force");
    assertThat(fund.server.written).hasSize(2);
  }

  @Test
  void aRaiseIsAThingOfItsOwnAndIsNeverLower() {
    setCap(60_000, ",'validTo':'2024-03-04T10:30:00Z'");
    visit("limits");
    open("Raise");
    browser.submit("threshold", "80");
    browser.see("dialog [role=alert]", "must be above 60.0k");
    assertThat(fund.client.post("limits/raise", "{'id':'cap','for':'1h','threshold':80}").status())
        .isEqualTo(400);
    browser.submit("threshold", "80k");
    browser.see("main tr", "raised from 60.0k until 4 Mar 2024, 10:30");

    open("Change");
    assertThat(browser.page.inputValue("dialog [name=threshold]")).isEqualTo("60000");
    browser.submit("threshold", "65k");
    browser.see("main tr", "raised from 65.0k");
    open("End raise");
    browser.submit();
    browser.see("main tr", "at most 65.0k");

    raiseCap(80_000);
    browser.see("main tr", "raised from");
    open("Change");
    browser.submit("threshold", "500m");
    assertThat(browser.see("main tr", "at most 500.00m").innerText())
        .doesNotContain("raised", "End raise");
  }

  @Test
  void aMisspeltPortfolioDrawsAWarningBeforeItIsSavedAndItsRowSaysWhy() {
    setCap(60_000, "");
    visit("limits");
    open("Change");
    browser.submit("portfolio", "fund/bokk");
    assertThat(browser.see("dialog [role=alert]", "would watch nothing").innerText())
        .contains("The nearest is \"fund/book\"");
    assertThat(fund.server.written).hasSize(1);

    browser.submit();
    browser.see("main tr", "No portfolio of this name");
  }

  @Test
  void theFormsAndTheTrailUseExactFiguresAndTheWordsOnScreen() {
    fund.send(new Inputs().limit("each", "fund/*", "var", 19_500_000));
    fund.send(new Inputs().limit("each", "fund/*", "var", 19_504_000));
    visit("audit");
    browser.see("td", "at most 19,504,000; was 19.50m");

    visit("limits");
    open("Remove");
    browser.see("dialog", "covers every book that matches fund/*, 2 now");
    browser.see("dialog button", "Cancel").click();
    open("Change");
    browser.page.selectOption("dialog [name=measure]", "spread");
    browser.submit();
    browser.see("dialog [role=alert]", "Under “Of”, choose One holding");
    browser.page.selectOption("dialog [name=measure]", "var");
    browser.submit("where", "sector");
    browser.see("dialog [role=alert]", "“Counting only holdings where”");
  }
}
