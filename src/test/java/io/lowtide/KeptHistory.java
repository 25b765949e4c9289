package io.lowtide;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.lowtide.config.Config;
import io.lowtide.engine.memory.InMemoryRunner;
import io.lowtide.kafka.topology.HistoryEncoder;
import io.lowtide.portfolio.MarketState;
import io.lowtide.storage.history.HistoryRecord;
import io.lowtide.storage.history.HistoryRecord.Content;
import io.lowtide.storage.history.HistoryRecord.StoredTime;
import io.lowtide.storage.history.StateFormat;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;

/** The history topic of an engine in memory, and a plain reader of it. */
public final class KeptHistory {
  /** As committed, and read back from their bytes. */
  public final List<HistoryRecord> records = new ArrayList<>();

  private final Map<String, HistoryRecord> byKey = new LinkedHashMap<>();
  private final Map<String, byte[]> shared = new HashMap<>();

  public void follow(InMemoryRunner runner, Config config) {
    runner.keepHistory(
        atCommit ->
            new HistoryEncoder(
                config.settings().currency(),
                runner::wallClock,
                record -> atCommit.execute(() -> read(record.encode()))));
  }

  private void read(byte[] bytes) {
    HistoryRecord record = HistoryRecord.decode(bytes);
    records.add(record);
    byKey.put(record.key(), record);
    if (record instanceof HistoryRecord.Shared each) {
      shared.put(each.digest(), each.content());
    }
  }

  /** The last record of each key. */
  public <T extends HistoryRecord> List<T> all(Class<T> type) {
    return byKey.values().stream().filter(type::isInstance).map(type::cast).toList();
  }

  public List<HistoryRecord.Minute> minutesOf(String portfolio) {
    return all(HistoryRecord.Minute.class).stream()
        .filter(minute -> minute.portfolio().equals(portfolio))
        .toList();
  }

  public List<StoredTime> timesOf(String portfolio, HistoryRecord.Occasion occasion) {
    return all(StoredTime.class).stream()
        .filter(time -> time.portfolio().equals(portfolio) && time.occasion() == occasion)
        .toList();
  }

  /** The portfolio record with its positions, as a report has it. */
  public JsonNode portfolioAt(StoredTime time) {
    return ((ObjectNode) Json.parse(time.risk())).set("positions", listAt(time, Content.POSITIONS));
  }

  public JsonNode listAt(StoredTime time, Content content) {
    var all = ((ObjectNode) Json.parse("{}")).arrayNode();
    pagesAt(time, content)
        .forEach(
            page ->
                Json.parse(page).get(content.name().toLowerCase(Locale.ROOT)).forEach(all::add));
    return all;
  }

  public MarketState stateAt(StoredTime time) {
    return StateFormat.read(pagesAt(time, Content.STATE), digests -> shared);
  }

  private List<byte[]> pagesAt(StoredTime time, Content content) {
    return IntStream.range(0, time.pages().get(content))
        .mapToObj(
            page ->
                new HistoryRecord.Part(
                    time.portfolio(), time.occasion(), time.time(), content, page, new byte[0]))
        .map(wanted -> ((HistoryRecord.Part) byKey.get(wanted.key())).bytes())
        .toList();
  }
}
