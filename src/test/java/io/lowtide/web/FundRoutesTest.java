package io.lowtide.web;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import io.lowtide.Inputs;
import io.lowtide.Json;
import io.lowtide.engine.input.Kind;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class FundRoutesTest {
  private static final String SECTORS =
      "{'id':'sectors','portfolio':'fund','measure':'grossExposure','per':'sector','thresholdUnit':'percentOfNav','threshold':%s%s}";

  private final FundServer fund = new FundServer();
  private final Client client = fund.client;

  @AfterEach
  void stop() {
    fund.close();
  }

  private Client.Answer setSectors(int percent, String more) {
    return client.post("limits", SECTORS.formatted(percent, more));
  }

  @Test
  void aPreviewGivesEachSliceWorstFirstAndChangesNothing() {
    JsonNode preview = client.post("limits/preview", SECTORS.formatted(25, "")).json();

    assertThat(preview.findValuesAsText("slice")).containsExactly("Energy", "Banks", "Mines");
    assertThat(preview.at("/statuses/0/utilisation").asDouble()).isCloseTo(2, within(1e-9));
    assertThat(preview.at("/counts/BREACH").asInt()).isEqualTo(1);
    assertThat(client.post("limits/preview", SECTORS.formatted(25, ",'where':'sector'")).error())
        .contains("must read like");
    assertThat(fund.server.written).isEmpty();
  }

  @Test
  void slicesAreListedWorstFirstOnRequestAndEachHasItsOwnMetric() {
    setSectors(25, "").json();
    client
        .post(
            "limits", "{'id':'whole','portfolio':'fund','measure':'grossExposure','threshold':1e6}")
        .json();

    assertThat(client.get("limits?id=sectors").json().at("/limits/0/statuses")).hasSize(3);
    JsonNode limit = client.get("limits?slices=1").json().at("/limits/0");
    assertThat(limit.findValuesAsText("slice")).containsExactly("Energy");
    assertThat(limit.at("/sliceCounts/fund/OK").asInt()).isEqualTo(2);
    assertThat(client.get("limits?slices=0").status()).isEqualTo(400);
    assertThat(client.get("/metrics").body())
        .contains(
            "lowtide_limit_state{limit=\"sectors\",portfolio=\"fund\",slice=\"Energy\",state=\"BREACH\"} 1",
            "lowtide_limit_state{limit=\"whole\",portfolio=\"fund\",state=\"OK\"} 1");
  }

  @Test
  void aChangeRaiseOrRemovalOfARevisionThatIsNotThePresentOneIsRefused() {
    assertThat(setSectors(25, ",'revision':0").json().get("revision").asInt()).isEqualTo(1);
    assertThat(setSectors(30, ",'revision':0").error()).contains("already in use");
    assertThat(setSectors(30, ",'revision':1").json().get("revision").asInt()).isEqualTo(2);

    assertThat(setSectors(40, ",'revision':1").status()).isEqualTo(409);
    assertThat(
            client
                .post("limits/raise", "{'id':'sectors','threshold':60,'for':'1h','revision':1}")
                .status())
        .isEqualTo(409);
    assertThat(client.send("DELETE", "limits?id=sectors&revision=1", "").status()).isEqualTo(409);
    assertThat(fund.server.written).hasSize(2);
    assertThat(client.send("DELETE", "limits?id=sectors&revision=2", "").status()).isEqualTo(200);
    assertThat(setSectors(40, ",'revision':2").status()).isEqualTo(409);
  }

  @Test
  void aChangeThatTheEngineHasNotYetShownHoldsBackASecondOfTheSameRevision() {
    setSectors(25, "").json();
    fund.server.onWrite = (label, value) -> {};

    assertThat(setSectors(30, ",'revision':1").status()).isEqualTo(202);
    assertThat(setSectors(40, ",'revision':1").error()).contains("on its way");
  }

  @Test
  void aRedemptionIsCoveredAsInThePublishedExampleAndAsTheRecordSays() {
    fund.holdThePublishedExample();
    JsonNode oneDay =
        client.get("redemption?portfolio=example&size=0.2&days=1").json().get("normal");
    JsonNode configured = client.get("redemption?portfolio=example").json();
    JsonNode record = client.get("risk?portfolio=example").json().at("/portfolios/0");

    assertThat(oneDay.at("/proRata/coverage").asDouble()).isCloseTo(0.5253, within(5e-5));
    assertThat(oneDay.at("/waterfall/coverage").asDouble()).isCloseTo(0.5901, within(5e-5));
    // A day's sales of all seven are 16,727,000. Of S0, 87,020 shares were due and 20,000 sold.
    assertThat(oneDay.at("/waterfall/nav").asDouble())
        .isCloseTo(141_733_600 - 16_727_000, within(1.0));
    assertThat(oneDay.at("/proRata/unsold/0/unsold").asDouble())
        .isCloseTo(67_020 * 89, within(1.0));
    assertThat(configured.at("/normal/proRata/coverage").asDouble()).isEqualTo(1);
    assertThat(configured.at("/normal/proRata/largest/0/weight").asDouble())
        .isCloseTo(435_100 * 89 / 141_733_600.0, within(1e-9));
    assertThat(
            configured.at("/normal/waterfall/largest").findValues("sold").stream()
                .mapToDouble(JsonNode::asDouble)
                .sum())
        .isCloseTo(0.2 * 141_733_600, within(1.0));
    assertThat(configured.at("/normal/waterfall/coverage").asDouble())
        .isCloseTo(record.get("waterfallCoverage").asDouble(), within(1e-9));
    assertThat(configured.at("/severe/proRata/coverage").asDouble())
        .isCloseTo(record.get("severeRedemptionCoverage").asDouble(), within(1e-9));
  }

  @Test
  void aWaterfallSpendsCashBeforeItSellsAndAFundWithNoNavIsToldSo() {
    assertThat(client.get("redemption?portfolio=fund/other").error()).contains("has no NAV");
    assertThat(client.get("redemption?portfolio=fund&size=20").error()).contains("20% is 0.2");
    fund.send(
        new Inputs()
            .add(Kind.INSTRUMENTS, "symbol", "USD", "type", "cash")
            .position(FundServer.EARLIER, "fund/other", "USD", 10_000));

    JsonNode after =
        client.get("redemption?portfolio=fund/other&size=0.6").json().at("/normal/waterfall");
    assertThat(after.get("largest").findValuesAsText("symbol")).containsExactly("C");
    assertThat(after.at("/largest/0/sold").asDouble()).isCloseTo(2_000, within(1e-6));
    assertThat(after.get("nav").asDouble()).isCloseTo(8_000, within(1e-6));
  }

  @Test
  void theLastNavStatedStandsAndABadOneIsRefusedWithItsCause() {
    client.post("navs", "{'portfolio':'fund','nav':300000}").json();
    client.post("navs", "{'portfolio':'fund','nav':200000}").json();

    assertThat(client.get("risk?portfolio=fund").json().at("/portfolios/0/nav").asDouble())
        .isEqualTo(200_000);
    assertThat(client.post("navs", "{'portfolio':'fund','nav':1,'currency':'XYZ'}").error())
        .contains("ISO 4217");
    assertThat(client.post("navs", "{'portfolio':'fund','nav':0}").error()).contains("above 0");
    assertThat(client.post("navs", "{'portfolio':'fnud','nav':1}").status()).isEqualTo(404);
    assertThat(
            client
                .post("navs", "{'portfolio':'fund','nav':1,'ts':'2020-01-01T00:00:00Z'}")
                .status())
        .isEqualTo(409);
  }

  @Test
  void aNavAndAttributesAreAuditedWithWhatTheyReplaceAndARetryIsNot() {
    for (int tries = 0; tries < 2; tries++) {
      client.post("navs", "{'portfolio':'fund','nav':300000,'comment':'Subscription'}").json();
      client.post("attributes", "{'symbol':'A','sector':'Mines'}").json();
    }

    JsonNode entries = client.get("audit").json().get("entries");
    assertThat(entries.findValuesAsText("action")).containsExactly("ATTRIBUTES_SET", "NAV_STATED");
    assertThat(entries.findValuesAsText("sector")).containsExactly("Energy", "Mines");
    assertThat(entries.findValues("nav")).map(JsonNode::asInt).containsExactly(100_000, 300_000);
    assertThat(entries.at("/1/comment").asText()).isEqualTo("Subscription");
  }

  @Test
  void settingAnAttributeKeepsTheRestOfTheInstrumentsRecord() {
    client
        .post("attributes", "{'symbol':'A','issuer':'Acme','attributes':{'Desk':'North'}}")
        .json();
    client.post("attributes", "{'symbol':'A','issuer':null,'country':'GB'}").json();

    assertThat(fund.server.written.get(3))
        .isEqualTo(
            Json.parse(
                "{\"symbol\":\"A\",\"name\":\"A plc\",\"multiplier\":1,\"type\":\"share\",\"sector\":\"Energy\",\"country\":\"GB\",\"attributes\":{\"desk\":\"North\"},\"beta\":1.5}"));
    assertThat(client.post("attributes", "{'symbol':'A','attributes':{'type':'x'}}").status())
        .isEqualTo(400);
  }
}
