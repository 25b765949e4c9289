package io.lowtide.bench.streaming;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import io.lowtide.bench.harness.Measurement;
import io.lowtide.bench.harness.Waits;
import io.lowtide.bench.workload.Workload;
import io.lowtide.config.Config;
import io.lowtide.engine.OperatingException;
import io.lowtide.history.History;
import io.lowtide.history.HistoryWriter.Published;
import io.lowtide.history.TopicPart;
import io.lowtide.kafka.Cluster;
import io.lowtide.kafka.OutputReader;
import io.lowtide.market.Nanos;
import io.lowtide.market.Session;
import io.lowtide.records.output.Output;
import io.lowtide.storage.history.HistoryRecord;
import io.lowtide.storage.history.HistoryRecord.LimitMinute;
import io.lowtide.storage.history.HistoryRecord.LimitUse;
import io.lowtide.storage.history.HistoryRecord.Minute;
import io.lowtide.storage.history.HistoryRecord.Occasion;
import io.lowtide.storage.history.HistoryRecord.Part;
import io.lowtide.storage.history.HistoryRecord.Shared;
import io.lowtide.storage.history.HistoryRecord.StoredTime;
import io.lowtide.web.view.JsonTrees;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A year of history, made of one day's end that an engine has recorded. Its figures move at random
 * from minute to minute. Only the last days have every minute and their positions.
 */
final class SimulatedYear {
  static final int MINUTES = 390;

  private static final TopicPart TOPIC = new TopicPart(Output.HISTORY, "simulated", "", 0);
  private static final String FILE = "lowtide.mv.db";
  private static final int TODAY = (int) Workload.TODAY.toEpochDay();
  private static final int RECORDS_A_WRITE = 10_000;

  private final List<HistoryRecord> daysEnd;
  private final Map<String, Map<String, Double>> figures = new HashMap<>();
  private final Random random = new Random(4);
  private long offset;
  private long bytesOnTopic;
  private long compacted;

  private SimulatedYear(List<HistoryRecord> daysEnd) {
    this.daysEnd = daysEnd;
    for (HistoryRecord record : daysEnd) {
      if (record instanceof StoredTime time && time.risk() != null) {
        Map<String, Double> numbers = new HashMap<>();
        for (Map.Entry<String, JsonNode> field : JsonTrees.parse(time.risk()).properties()) {
          if (field.getValue().isNumber()) {
            numbers.put(field.getKey(), field.getValue().asDouble());
          }
        }
        figures.put(time.portfolio(), numbers);
      }
    }
  }

  /** Waits for the engine, which has no more input, to store its day's end. */
  static SimulatedYear fromFirstDaysEnd(Cluster cluster, int portfolios) {
    Queue<HistoryRecord> records = new ConcurrentLinkedQueue<>();
    OutputReader.Listener keep =
        (output, key, value) -> records.add(HistoryRecord.decode(requireNonNull(value)));
    Map<Long, Integer> counts = new HashMap<>();
    try (OutputReader ignored =
        new OutputReader(cluster, Set.of(Output.HISTORY), keep, Throwable::printStackTrace)) {
      Waits.until(
          "a day's end",
          () -> {
            counts.clear();
            for (HistoryRecord record : records) {
              if (record instanceof StoredTime time
                  && time.occasion() == Occasion.DAY_END
                  && time.date() == TODAY) {
                counts.merge(time.time(), 1, Integer::sum);
              }
            }
            counts.values().removeIf(count -> count < portfolios);
            return !counts.isEmpty();
          });
    }
    long end = counts.keySet().iterator().next();
    Map<String, HistoryRecord> byKey = new LinkedHashMap<>();
    for (HistoryRecord record : records) {
      if (record instanceof Shared
          || (record instanceof Part part && part.time() == end)
          || (record instanceof StoredTime time && time.time() == end)) {
        byKey.put(record.key(), record);
      }
    }
    return new SimulatedYear(List.copyOf(byKey.values()));
  }

  /** Returns the growth of the embedded database for one whole day, beside that day's records. */
  List<Measurement> store(Path folder, int wholeDays) {
    List<Integer> dates =
        Workload.TODAY
            .minusYears(1)
            .plusDays(1)
            .datesUntil(Workload.TODAY.plusDays(1))
            .filter(date -> Session.WEEKDAYS.contains(date.getDayOfWeek()))
            .map(date -> (int) date.toEpochDay())
            .toList();
    List<Integer> whole = dates.subList(dates.size() - wholeDays, dates.size());
    write(
        "", folder, dates.subList(0, dates.size() - wholeDays), date -> minute(date, MINUTES - 1));
    return List.of(
        write(
            "minutesStoredADayVsPublished",
            folder,
            whole,
            date -> IntStream.range(0, MINUTES).boxed().flatMap(minute -> minute(date, minute))),
        write(
            "daysEndStoredVsPublished",
            folder,
            whole,
            date -> daysEnd.stream().map(record -> moved(record, date))),
        new Measurement(
            "historyFileVsCompacted",
            (double) folder.resolve(FILE).toFile().length(),
            (double) compacted,
            "bytes"));
  }

  private Measurement write(
      String name, Path folder, List<Integer> dates, IntFunction<Stream<HistoryRecord>> day) {
    long before = compacted;
    bytesOnTopic = 0;
    try (History history = new History(Config.DEFAULTS, folder)) {
      history.writer().open();
      for (int date : dates) {
        List<Published> records =
            day.apply(date).map(record -> new Published("", record.encode())).toList();
        for (int from = 0; from < records.size(); from += RECORDS_A_WRITE) {
          history
              .writer()
              .write(
                  TOPIC,
                  offset,
                  ++offset,
                  records.subList(from, Math.min(records.size(), from + RECORDS_A_WRITE)));
        }
        bytesOnTopic += records.stream().mapToLong(record -> record.value().length).sum();
      }
    }
    compacted = compactedSize(folder);
    double grown = (double) (compacted - before);
    return new Measurement(
        name, grown / dates.size(), (double) bytesOnTopic / dates.size(), "bytes");
  }

  /** Of a copy, so that the charts are read from the file as it was written. */
  private static long compactedSize(Path folder) {
    try {
      Path copy = Files.copy(folder.resolve(FILE), folder.resolve("copy.mv.db"));
      try (Connection connection =
              DriverManager.getConnection("jdbc:h2:" + folder.resolve("copy").toAbsolutePath());
          Statement statement = connection.createStatement()) {
        statement.execute("shutdown compact");
      }
      long size = Files.size(copy);
      Files.delete(copy);
      return size;
    } catch (IOException | SQLException failure) {
      throw new OperatingException("could not compact a copy of history: " + failure, failure);
    }
  }

  /** Each portfolio's figures, and the use of its one limit. */
  private Stream<HistoryRecord> minute(int date, int minute) {
    long time = Workload.START + (date - TODAY) * Nanos.DAY + minute * Nanos.MINUTE;
    List<HistoryRecord> records = new ArrayList<>();
    figures.forEach(
        (name, usual) -> {
          Map<String, Double> now = new HashMap<>(usual);
          now.replaceAll((field, value) -> value * random.nextDouble(0.9, 1.1));
          double oamlr = now.getOrDefault("oamlr", Double.NaN);
          double threshold = 2 * usual.getOrDefault("oamlr", Double.NaN);
          records.add(
              new Minute(name, time, time, date, false, List.of(), now, threshold, 0, null));
          LimitUse use =
              new LimitUse(name, null, "OK", oamlr, threshold, oamlr / threshold, List.of());
          records.add(new LimitMinute(name, time, date, 0, List.of(use)));
        });
    return records.stream();
  }

  /** Each day has new profiles. */
  private static HistoryRecord moved(HistoryRecord record, int date) {
    long time = Workload.START + (date - TODAY) * Nanos.DAY + (MINUTES - 1) * Nanos.MINUTE;
    if (record instanceof Shared shared) {
      return new Shared(shared.digest().substring(5) + date, time, shared.content());
    }
    if (record instanceof Part part) {
      return new Part(
          part.portfolio(), part.occasion(), time, part.content(), part.page(), part.bytes());
    }
    StoredTime end = (StoredTime) record;
    return new StoredTime(
        end.portfolio(),
        end.occasion(),
        time,
        date,
        end.incidentTime(),
        end.risk(),
        end.inDoubt(),
        end.pages());
  }
}
