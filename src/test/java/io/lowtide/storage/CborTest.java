package io.lowtide.storage;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.dataformat.cbor.databind.CBORMapper;
import io.lowtide.alerts.AlertKind;
import io.lowtide.alerts.FeedMonitor;
import io.lowtide.alerts.GapStatistics;
import io.lowtide.alerts.HoldingPeriods;
import io.lowtide.alerts.InstrumentMonitor;
import io.lowtide.alerts.LiquidityReading;
import io.lowtide.alerts.QuarterHour;
import io.lowtide.ledger.Balance;
import io.lowtide.ledger.DayFills;
import io.lowtide.ledger.Fill;
import io.lowtide.ledger.Holding;
import io.lowtide.ledger.Nav;
import io.lowtide.ledger.ShareChanges;
import io.lowtide.limits.Baseline;
import io.lowtide.limits.Bound;
import io.lowtide.limits.Cause;
import io.lowtide.limits.ChangeNote;
import io.lowtide.limits.Limit;
import io.lowtide.limits.LimitState;
import io.lowtide.limits.Peak;
import io.lowtide.limits.Rule;
import io.lowtide.limits.ThresholdUnit;
import io.lowtide.limits.TrackerState;
import io.lowtide.market.Bar;
import io.lowtide.market.Day;
import io.lowtide.market.GivenValues;
import io.lowtide.market.Instrument;
import io.lowtide.market.MinutePrices;
import io.lowtide.market.ProductTerms;
import io.lowtide.market.Profile;
import io.lowtide.market.Returns;
import io.lowtide.market.Session;
import io.lowtide.market.TradingCalendar;
import io.lowtide.market.ticks.Quote;
import io.lowtide.math.EdgeSpread;
import io.lowtide.math.Rescaling;
import io.lowtide.measures.Figure;
import io.lowtide.measures.Measure;
import io.lowtide.measures.Slicing;
import io.lowtide.portfolio.CorrelationRow;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.DayOfWeek;
import java.time.ZoneId;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class CborTest {
  private static final byte[] NO_HEADER = {};
  private static final ObjectMapper PLAIN = new CBORMapper();
  private static final Day DAY = new Day(1, 2, 3, 4, 5, new EdgeSpread.Prices(6, 7, 8, 9));

  record Envelope(List<Object> values) {}

  @Test
  void whatTheFirstReleaseStoredIsReadAndWrittenAgainWithNothingLost() throws IOException {
    Map<String, Class<?>> types =
        Map.of(
            "ledger/balance", Balance.class,
            "ledger/share-changes", ShareChanges.class,
            "market-days/alert-watch", InstrumentMonitor.State.class,
            "market-days/holder", HoldingPeriods.Period.class,
            "risk-state/baseline", Baseline.class,
            "risk-state/feed-watch", FeedMonitor.State.class,
            "risk-state/matrix", CorrelationRow.class,
            "risk-state/profile", Profile.class,
            "risk-state/watch", TrackerState.class);
    List<String[]> samples =
        Files.readAllLines(Path.of("src/test/resources/formats/1/golden.txt")).stream()
            .map(line -> line.split(" ", -1))
            .filter(parts -> types.containsKey(parts[0]))
            .toList();

    assertThat(samples).hasSize(types.size());
    for (String[] sample : samples) {
      byte[] old = HexFormat.of().parseHex(sample[2]);
      JsonNode again = tree(Cbor.read(old, 1, types.get(sample[0])));
      // The fields that format 2 added.
      for (String added :
          List.of("firstFillTime", "exchange", "volatilities", "bestGain", "spanReturns")) {
        again.findParents(added).forEach(parent -> ((ObjectNode) parent).remove(added));
      }
      assertThat(again).as(sample[0]).isEqualTo(PLAIN.readTree(old, 1, old.length - 1));
    }
  }

  /** No two components of a value are equal, so a conversion that swaps two is caught. */
  static Stream<Object> values() {
    TradingCalendar calendar =
        new TradingCalendar(
            Set.of(DayOfWeek.SUNDAY),
            List.of(new TradingCalendar.Break(690, 750)),
            Set.of(7),
            Map.of(8, 800),
            null);
    Session session =
        new Session(ZoneId.of("Asia/Tokyo"), 540, 930, Set.of(DayOfWeek.MONDAY), calendar);
    Instrument instrument =
        new Instrument(
            "A",
            "B",
            "JPY",
            2,
            session,
            null,
            new GivenValues(1, 2, 3, 4, 5, 6, 7, 8),
            ProductTerms.Plain.SHARE,
            false);
    Returns returns =
        new Returns(new int[] {1}, new double[] {2}, new double[] {3}, new double[] {Double.NaN});
    Rescaling shares = new Rescaling(List.of(new Rescaling.Step(1, 2)));
    Limit limit =
        new Limit(
            "a",
            "b",
            "c",
            new Rule(
                new Figure(Measure.ASSET_LADDER, "severe.7"),
                "d",
                new Slicing(
                    List.of(new Slicing.Condition("sector", true, List.of("e", "f"))), "issuer"),
                5,
                Bound.LOWER,
                ThresholdUnit.PERCENT_OF_NAV),
            1,
            2,
            3,
            4,
            false);
    return Stream.of(
        new Bar("A", 1, 2, 3, 4, 5, 6, 7, 8),
        new Profile(
            instrument,
            returns,
            true,
            1,
            2,
            3,
            4,
            5,
            6,
            7,
            8,
            9,
            10,
            DAY,
            false,
            shares,
            true,
            11,
            0.25,
            Map.of("2020-02-19/2020-03-23", -0.4)),
        new Fill(1, "a", 2, "b", "c", 3),
        new TrackerState(limit, true, LimitState.BREACH, "d", 1, 2, new Peak(3, 4, 5)),
        new ChangeNote("a", "b"),
        new Fill(1, "a", 2, "b", "c", 3, "d", 4),
        new Nav(1, "a", 2, "EUR"),
        new Holding("a", "b", 1, 2, 3, true, new DayFills(4, 5, 6, 7)),
        new MinutePrices(1, 2, 3, 4),
        withTerms(new ProductTerms.Option("a", 1, 2, true, 3, 4, "b")),
        withTerms(new ProductTerms.Bond(1, 2, 3, "a")),
        withTerms(new ProductTerms.Future("a")),
        withTerms(new ProductTerms.NotModelled("a")),
        withTerms(ProductTerms.Plain.YIELD),
        new Baseline(Map.of("A", new Baseline.Liquidity(1, 2, 3, 4))),
        new LiquidityReading(1, 2, 3, 4, 5),
        new QuarterHour(1, 2, 3, 4, 5, 6, 7, 8, Set.of(AlertKind.VOLUME_DRY)),
        new GapStatistics(1, 2, 3, 4));
  }

  @ParameterizedTest
  @MethodSource("values")
  void aValueReadBackEqualsTheOneWritten(Object value) {
    Object read = Cbor.read(Cbor.write(new byte[] {9, 9}, value), 2, value.getClass());

    assertThat(read).isEqualTo(value).hasSameHashCodeAs(value);
  }

  @Test
  void aMeasureIsStoredAsTheFirstReleaseSpeltIt() throws IOException {
    Limit limit = Limit.standing("a", "b", Measure.named("volumeEs").orElseThrow(), 1);

    assertThat(tree(limit).get("measure").asText()).isEqualTo("VOLUME_ES");
  }

  @Test
  void aDomainClassWithNoStoredTypeIsRefusedWhereverItIs() {
    for (Object value : List.of(new Quote(1, "A", 2, 3), Cause.MARKET)) {
      String message = value.getClass().getName() + " has no stored type";
      assertThatThrownBy(() -> tree(value)).hasMessageContaining(message);
      assertThatThrownBy(() -> tree(new Envelope(List.of(DAY, value))))
          .hasMessageContaining(message);
    }
  }

  private static Instrument withTerms(ProductTerms terms) {
    return new Instrument(
        "A", null, null, 1, null, null, GivenValues.NONE, terms, false, Map.of("sector", "B"));
  }

  private static JsonNode tree(Object value) throws IOException {
    return PLAIN.readTree(Cbor.write(NO_HEADER, value));
  }
}
