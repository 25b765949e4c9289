package io.lowtide.formats;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.dataformat.cbor.databind.CBORMapper;
import io.lowtide.Inputs;
import io.lowtide.Json;
import io.lowtide.engine.input.Kind;
import io.lowtide.engine.market.LatestBatch;
import io.lowtide.engine.message.EstimateBatch;
import io.lowtide.engine.message.Hop;
import io.lowtide.engine.message.MinuteBatch;
import io.lowtide.engine.message.SymbolTable;
import io.lowtide.engine.message.ToMarket;
import io.lowtide.engine.state.Store;
import io.lowtide.kafka.DrivenTopology;
import io.lowtide.market.Estimate;
import io.lowtide.market.Instrument;
import io.lowtide.market.Nanos;
import io.lowtide.market.Settings;
import io.lowtide.market.estimation.InstrumentMarket;
import io.lowtide.market.estimation.Minute;
import io.lowtide.market.estimation.MinuteArchive;
import io.lowtide.records.output.DashboardRecord;
import io.lowtide.storage.StoredFormat;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.apache.kafka.streams.test.TestRecord;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * A record of every kind in every store and internal topic, as its release wrote it. If one of
 * these fails, the format has changed: give it a new version, and keep reading the old.
 */
class GoldenBytesTest {
  private static final String FILE = "golden.txt";
  private static final String INTERNAL = "lowtide.engine-";
  private static final Instant WALL_CLOCK = Instant.parse("2024-03-04T15:05:00Z");
  private static final long AT_THREE = Nanos.of(Instant.parse("2024-03-01T15:00:00Z"));
  private static final StoredFormat FORMAT = StoredFormat.INSTANCE;
  private static final HexFormat HEX = HexFormat.of();
  private static final ObjectMapper CBOR = new CBORMapper();

  /** By topic and kind, a key and a value in hexadecimal. */
  private static final Map<String, List<String>> golden = new TreeMap<>();

  private static final Map<String, List<String>> today = new TreeMap<>();

  @BeforeAll
  static void runTheReleasesInputs(@TempDir Path state) throws IOException {
    Release release = Release.NEWEST;
    Inputs inputs = release.inputs("before.txt");
    try (DrivenTopology topology = new DrivenTopology(inputs.config(), state, WALL_CLOCK)) {
      topology.send(inputs).settle().settle();
      // Each kind of doubt that is stored.
      topology.send(
          new Inputs()
              .quote("15:03:40", "DDD", 100, 100)
              .quote("15:03:41", "DDD", 1000, 1000)
              .add(
                  Kind.FILLS,
                  "ts",
                  Inputs.at("15:03:00"),
                  "id",
                  "X",
                  "portfolio",
                  "fund",
                  "symbol",
                  "AAA",
                  "quantity",
                  "many")
              .add(
                  Kind.POSITIONS,
                  "ts",
                  Inputs.at("15:00:00"),
                  "portfolio",
                  "fund",
                  "excluded",
                  "EEE")
              .add(
                  Kind.DISMISSALS,
                  "ts",
                  Inputs.at("15:00:00"),
                  "flag",
                  "SUSPECTED_SPLIT",
                  "changedBy",
                  "risk-desk"));
      // What products and funds add.
      topology.send(
          new Inputs()
              .add(
                  Kind.INSTRUMENTS,
                  "symbol",
                  "PUT",
                  "type",
                  "option",
                  "underlying",
                  "AAA",
                  "strike",
                  90,
                  "right",
                  "put",
                  "expiry",
                  "2024-06-21",
                  "multiplier",
                  100)
              .add(Kind.NAVS, "ts", Inputs.at("15:00:00"), "portfolio", "fund", "nav", 1e6)
              .bar(LocalDate.of(2024, 3, 1), "YIELD", -0.1));
      // A bar that may be early, and a quiet hour.
      topology.send(new Inputs().bar(LocalDate.of(2024, 3, 5), "CCC", 1)).settle();
      topology.send(loadsInEveryState()).settle();
      topology.pass(Duration.ofHours(1)).settle();
      topology.forEachWritten(GoldenBytesTest::keepOneOfItsKind);
    }
    keepWhatForgettingWrites(state.resolve("forgetting"));
    if (release.isToBeWritten(FILE)) {
      Files.write(
          release.file(FILE),
          today.entrySet().stream()
              .map(each -> each.getKey() + " " + String.join(" ", each.getValue()))
              .toList());
    }
    golden.putAll(read(release));
  }

  /** A symbol that is set aside, one that risk still needs, a forgotten fill and an ended limit. */
  private static void keepWhatForgettingWrites(Path state) {
    Inputs inputs =
        new Inputs(
                Map.of(
                    "LOWTIDE_ENGINE_MAX_SYMBOLS", "2",
                    "LOWTIDE_ENGINE_SYMBOL_DAYS", "1",
                    "LOWTIDE_ENGINE_BOOK_DAYS", "1"))
            .quote("2024-02-01T10:00:00Z", "UND", 1, 1)
            .fill("2024-02-01T10:00:00Z", "F", 0, "book", "HELD", 1)
            .fill("2024-02-04T10:00:00Z", "BACKDATED", 0, "book", "HELD", 1)
            .fill("2024-02-03T10:00:00Z", "BACKDATED", 1, "book", "HELD", 1)
            .bar(LocalDate.of(2024, 1, 20), "OLD240621C00001000", 1)
            .limit("brief", "book", "oamlr", 1, "validTo", "2024-02-02T00:00:00Z");
    for (String symbol : List.of("UND240621C00001000", "IDLE", "QUIET", "LATE")) {
      inputs.bar(LocalDate.of(2024, symbol.startsWith("UND") ? 2 : 1, 20), symbol, 1);
    }
    try (DrivenTopology topology = new DrivenTopology(inputs.config(), state, WALL_CLOCK)) {
      topology.send(inputs).settle();
      for (int day = 1; day <= 4; day++) {
        String hour = "2024-02-0" + day + "T10:";
        topology.send(
            new Inputs()
                .fill(hour + "00:00Z", "F" + day, 0, "book", "HELD", 1)
                .quote(hour + "00:00Z", "HELD", 1, 1)
                .quote(hour + "01:00Z", "HELD", 1, 1));
        topology.settle();
      }
      topology.forEachWritten(GoldenBytesTest::keepOneOfItsKind);
    }
  }

  /** One load that ends, and one that each stage holds a part of while a live tick overtakes it. */
  private static Inputs loadsInEveryState() {
    Map<String, Integer> bars = Map.of("bars", 1);
    Inputs inputs =
        new Inputs()
            .bar(LocalDate.of(2024, 2, 29), "CCC", 1)
            .partOf("L2")
            .marker(Kind.BARS, "L2", "records", 1, "end", true, "partitions", bars);
    inputs
        .lines()
        .addAll(
            new Inputs()
                .bar(LocalDate.of(2024, 2, 28), "CCC", 1)
                .limit("new", "fund", "oamlr", 1)
                .partOf("L3 2024-03-04T15:04:00Z")
                .lines());
    return inputs.quote("15:03:55", "CCC", 1, 1);
  }

  private static Map<String, List<String>> read(Release release) throws IOException {
    Map<String, List<String>> samples = new TreeMap<>();
    for (String line : Files.readAllLines(release.file(FILE))) {
      String[] parts = line.split(" ", -1);
      String name =
          parts[0].startsWith("to-")
              ? parts[0].split("/", -1)[0] + typeOf(HEX.parseHex(parts[2]))
              : parts[0];
      samples.put(name, List.of(parts[1], parts[2]));
    }
    return samples;
  }

  static Stream<Release> releases() {
    return Release.all();
  }

  /** Where a message's type byte is. A part of a load has the load's id and a step before it. */
  private static int typeAt(byte[] message) {
    return message[1] == -1 ? 3 + message[2] + Long.BYTES : 1;
  }

  private static String typeOf(byte[] message) {
    return "/" + message[typeAt(message)];
  }

  private static void keepOneOfItsKind(String topic, TestRecord<byte[], byte[]> record) {
    if (record.value() == null
        || !(topic.startsWith(INTERNAL) || topic.matches(".*(desk-.*|history)"))) {
      return;
    }
    String place = topic.replace(INTERNAL, "").replace("lowtide.", "").replace("-changelog", "");
    String kind =
        place.startsWith("to-")
            ? typeOf(record.value())
            : place.matches("market-windows|market-heads|risk-estimates")
                ? ""
                : "/" + new String(record.key(), UTF_8).split("[\0|]", -1)[0];
    List<String> sample = List.of(HEX.formatHex(record.key()), HEX.formatHex(record.value()));
    // Of a journal, the last entry of the instrument that ticks.
    if (place.matches("market-heads|risk-estimates")
        && new String(record.value(), UTF_8).contains("AAA")) {
      today.put(place, sample);
    }
    today.putIfAbsent(place + kind, sample);
  }

  private static byte[] bytes(Release release, String name) throws IOException {
    return HEX.parseHex(read(release).get(name).get(1));
  }

  @Test
  void everyStoreAndInternalTopicIsThereAndNothingElseIsWritten() {
    assertThat(today.keySet()).containsExactlyElementsOf(golden.keySet());
    assertThat(golden.keySet().stream().map(name -> name.split("/", -1)[0]))
        .containsAll(Arrays.stream(Store.values()).map(Store::label).toList())
        .containsAll(Hop.all().stream().map(Hop::label).toList())
        .contains("desk-view", "desk-market", "history");
  }

  @Test
  void keysAreTheSameAndValuesHaveTheSameVersionAndFields() {
    golden.forEach(
        (name, old) -> {
          assertThat(today.get(name).get(0)).as(name).isEqualTo(old.get(0));
          assertThat(shape(name, HEX.parseHex(today.get(name).get(1))))
              .as(name)
              .isEqualTo(shape(name, HEX.parseHex(old.get(1))));
        });
  }

  /**
   * Format 2 only added kinds and fields, but for the batches of estimates, which are converted,
   * and minutes, which may end with a first price.
   */
  @Test
  void formatTwoHasEveryFieldOfFormatOne() throws IOException {
    Map<String, List<String>> first = read(new Release(1));
    first
        .keySet()
        .removeAll(
            List.of(
                "risk-state/arriving-holdings",
                "risk-state/arriving-limit",
                "market-heads",
                "market-windows",
                "to-market/0",
                "to-risk/1",
                "risk-estimates",
                "desk-market/estimates"));
    first.forEach(
        (name, old) -> {
          assertThat(layout(name, HEX.parseHex(golden.get(name).get(1))))
              .as(name)
              .containsAll(layout(name, HEX.parseHex(old.get(1))));
        });
  }

  @ParameterizedTest
  @MethodSource("releases")
  void everyMessageIsReadAndWrittenAgainWithNothingLost(Release release) throws IOException {
    Map<String, List<String>> samples = read(release);
    for (Hop<?> hop : Hop.all()) {
      samples.forEach(
          (name, sample) -> {
            if (name.startsWith(hop.label()) && !isPacked(name)) {
              byte[] old = HEX.parseHex(sample.get(1));
              byte[] again = FORMAT.encode(FORMAT.decode(hop, old));
              int header = typeAt(old) + 1;
              assertThat(HEX.formatHex(again, 1, header)).isEqualTo(HEX.formatHex(old, 1, header));
              assertThat(fields(tree(again, header)))
                  .containsAllEntriesOf(fields(tree(old, header)));
            }
          });
    }
  }

  @ParameterizedTest
  @MethodSource("releases")
  void aWindowHoldsItsMinute(Release release) throws IOException {
    byte[] stored = bytes(release, "market-windows");
    Minute minute = FORMAT.decode(Minute.class, stored);

    assertThat(minute.newestTime()).isEqualTo(AT_THREE + 30 * Nanos.SECOND);
    assertThat(List.of(minute.quotes(), minute.meanSpread(), minute.volume(), minute.price()))
        .containsExactly(1, 0.005, 700.0, 100.0);
    stored[0] = StoredFormat.VERSION;
    assertThat(FORMAT.encode(Minute.class, minute)).isEqualTo(stored);
  }

  @ParameterizedTest
  @MethodSource("releases")
  void aBatchOfMinutesHoldsItsFirstQuote(Release release) throws IOException {
    List<Object> found = new ArrayList<>();
    ((MinuteBatch) FORMAT.decode(ToMarket.class, bytes(release, "to-market/0")))
        .forEach(
            new SymbolTable<>(symbol -> symbol),
            symbol -> true,
            (symbol, part, ticks, origin) ->
                found.addAll(
                    List.of(
                        symbol, part.newestTime(), part.meanSpread(), ticks, origin.isQuote())));

    assertThat(found).containsExactly("AAA", AT_THREE, 0.005, 1, true);
  }

  @ParameterizedTest
  @MethodSource("releases")
  void theJournalsHoldTheLastPriceAndSpread(Release release) throws IOException {
    Map<String, Estimate> estimates = new HashMap<>();
    FORMAT
        .decode(EstimateBatch.class, bytes(release, "risk-estimates"))
        .forEach(new SymbolTable<>(symbol -> symbol), estimates::put);
    Settings settings = Release.NEWEST.inputs().config().settings();
    SymbolTable<InstrumentMarket> markets =
        new SymbolTable<>(
            symbol ->
                new InstrumentMarket(Instrument.plain(symbol), settings, MinuteArchive.inMemory()));
    FORMAT
        .decode(LatestBatch.class, bytes(release, "market-heads"))
        .forEach(markets, (each, loading, head) -> each.readLatest(head, settings.session()));

    for (Estimate estimate : List.of(estimates.get("AAA"), markets.get("AAA").estimate(false))) {
      assertThat(estimate.time()).isEqualTo(Nanos.of(Instant.parse("2024-03-04T15:03:30Z")));
      assertThat(estimate.price()).isEqualTo(100);
      assertThat(estimate.spread()).isCloseTo(0.005, within(1e-12));
    }
  }

  @ParameterizedTest
  @MethodSource("releases")
  void aPointOfTheChartHoldsItsPortfolio(Release release) throws IOException {
    byte[] point = bytes(release, "desk-view/point");
    assertThat(DashboardRecord.read(point, DashboardRecord.Point.class).portfolio())
        .startsWith("fund");
  }

  @Test
  void aNewerVersionIsRefused() throws IOException {
    for (String name : List.of("to-risk/1", "to-risk/7")) {
      byte[] newer = bytes(Release.NEWEST, name);
      newer[0]++;
      assertThatThrownBy(() -> FORMAT.decode(Hop.TO_RISK, newer))
          .hasMessageContaining("format version 3");
    }
  }

  /** All but the figures, which a corrected formula may change. */
  private static Object shape(String name, byte[] value) {
    return List.of(name.startsWith("desk-view") ? 0 : value[0], layout(name, value));
  }

  private static Set<String> layout(String name, byte[] value) {
    if (name.startsWith("desk-view")) {
      return fields(Json.parse(value)).keySet();
    }
    if (isPacked(name)) {
      return Set.of(value.length + " bytes");
    }
    return fields(
            tree(
                value, name.matches("to-.*|desk-.*|history.*|.*held-part") ? typeAt(value) + 1 : 1))
        .keySet();
  }

  private static boolean isPacked(String name) {
    return name.matches("to-.*/[01]|market-windows|market-heads|market-days/aside|.*estimates");
  }

  private static JsonNode tree(byte[] value, int header) {
    try {
      return CBOR.readTree(value, header, value.length - header);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** The values under each path and type, sorted, since a set is written in no fixed order. */
  private static Map<String, List<String>> fields(JsonNode tree) {
    Map<String, List<String>> found = new TreeMap<>();
    collect("", tree, found);
    found.values().forEach(Collections::sort);
    return found;
  }

  private static void collect(String path, JsonNode node, Map<String, List<String>> found) {
    if (node.isObject()) {
      node.properties()
          .forEach(field -> collect(path + "." + field.getKey(), field.getValue(), found));
    } else if (node.isArray()) {
      node.forEach(item -> collect(path + "[]", item, found));
    }
    found
        .computeIfAbsent(path + " " + node.getNodeType(), key -> new ArrayList<>())
        .add(node.asText());
  }
}
