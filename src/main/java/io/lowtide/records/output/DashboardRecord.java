package io.lowtide.records.output;

import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.BooleanNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.lowtide.alerts.LiquidityReading;
import io.lowtide.doubts.Doubt;
import io.lowtide.doubts.OpenDoubt;
import io.lowtide.market.Nanos;
import io.lowtide.market.Session;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.TreeSet;

/**
 * What the dashboard needs beside the public topics. These are internal, and stored by the names of
 * their components. A key is a kind, a bar, and what the record is about.
 */
public sealed interface DashboardRecord {
  ObjectMapper JSON = new ObjectMapper();

  String key();

  /**
   * Shows that a risk partition is at work.
   *
   * @param heardAt the wall clock when the tick of {@code marketTime} came in
   * @param now the time by which limits start and end; {@link Nanos#NONE} before the first tick
   * @param loading a correlation matrix is still arriving
   */
  record Heartbeat(
      int partition,
      long wallClock,
      long marketTime,
      long heardAt,
      long now,
      long staleClock,
      boolean loading)
      implements DashboardRecord {
    @Override
    public String key() {
      return "heartbeat|" + partition;
    }
  }

  /**
   * A portfolio in one minute. A day later the same key is used again.
   *
   * @param threshold of its tightest limit on OAMLR; NaN with none
   * @param inDoubt its figures cannot be relied on, or such a limit was {@code UNKNOWN}
   */
  record Point(
      String portfolio, long time, double oamlr, double var, double threshold, boolean inDoubt)
      implements DashboardRecord {
    @Override
    public String key() {
      return "point|" + portfolio + '|' + minuteOfDay(time);
    }
  }

  /**
   * A portfolio's fills in one minute.
   *
   * @param symbol of the last of them
   */
  record Fills(String portfolio, long time, int count, String symbol) implements DashboardRecord {
    @Override
    public String key() {
      return "fills|" + portfolio + '|' + minuteOfDay(time);
    }
  }

  /** The highest utilisation so far of a limit's latest incident, and its figures then. */
  record Peak(
      String portfolio,
      String limit,
      String incidentId,
      double utilisation,
      double value,
      double threshold)
      implements DashboardRecord {

    @Override
    public String key() {
      return "peak|" + portfolio + '|' + limit;
    }
  }

  /** The stored form of a {@link LiquidityReading}. */
  record Reading(long time, double spread, double usualSpread, double volume, double usualVolume) {
    static Reading of(LiquidityReading from) {
      return new Reading(
          from.time(), from.spread(), from.usualSpread(), from.volume(), from.usualVolume());
    }
  }

  record Liquidity(String symbol, Reading now, List<Reading> today) implements DashboardRecord {
    public static Liquidity of(String symbol, LiquidityReading now, List<LiquidityReading> today) {
      return new Liquidity(symbol, Reading.of(now), today.stream().map(Reading::of).toList());
    }

    public static String keyOf(String symbol) {
      return "liquidity|" + symbol;
    }

    @Override
    public String key() {
      return keyOf(symbol);
    }
  }

  /** The loads that have begun and not ended; an empty list means that there is none. */
  record IncompleteLoads(List<Load> loads) implements DashboardRecord {
    public IncompleteLoads {
      loads = List.copyOf(loads);
    }

    @Override
    public String key() {
      return "loads|";
    }
  }

  /**
   * A load that has not ended.
   *
   * @param since the wall clock, in epoch nanoseconds
   * @param reason plain text, such as "positions partition 0 has no end marker"
   * @param timedOut it has sent nothing for {@code model.loadTimeout}, and no longer holds back a
   *     breach
   */
  record Load(String name, long since, String reason, boolean timedOut) {}

  /**
   * A risk partition's open doubts, or as many as fit in a record.
   *
   * @param leftOut how many more it has
   */
  record Doubts(int partition, List<Listed> doubts, int leftOut) implements DashboardRecord {
    private static final int MOST_OF_A_KIND = 100;
    private static final int MOST_CHARACTERS = 200_000;

    public static Doubts of(int partition, List<OpenDoubt> all) {
      List<Listed> listed = new ArrayList<>();
      Map<String, Integer> counts = new TreeMap<>();
      int characters = 0;
      for (OpenDoubt open : all) {
        if (counts.merge(open.doubt().name(), 1, Integer::sum) <= MOST_OF_A_KIND
            && characters < MOST_CHARACTERS) {
          listed.add(Listed.of(open));
          characters += listed.get(listed.size() - 1).toString().length();
        }
      }
      return new Doubts(partition, listed, all.size() - listed.size());
    }

    @Override
    public String key() {
      return "doubts|" + partition;
    }
  }

  /** The stored form of an {@link OpenDoubt}, with empty text for no symbol or portfolio. */
  record Listed(
      String flag,
      String symbol,
      String portfolio,
      long since,
      String detail,
      boolean dismissible,
      List<String> limits) {
    private static final int MOST_LIMITS = 50;

    static Listed of(OpenDoubt open) {
      return new Listed(
          open.doubt().name(),
          Objects.requireNonNullElse(open.symbol(), ""),
          Objects.requireNonNullElse(open.portfolio(), ""),
          open.since(),
          open.detail(),
          open.dismissible(),
          open.limits().stream().limit(MOST_LIMITS).toList());
    }

    /**
     * @throws RuntimeException if the engine cannot have written it
     */
    public OpenDoubt open() {
      if (!limits.stream().allMatch(name -> name.contains("|"))) {
        throw new IllegalArgumentException("a limit has no portfolio");
      }
      return new OpenDoubt(
          Doubt.valueOf(flag),
          symbol.isEmpty() ? null : symbol,
          portfolio.isEmpty() ? null : portfolio,
          since,
          detail,
          dismissible,
          new TreeSet<>(limits));
    }
  }

  static int minuteOfDay(long time) {
    return Math.floorMod(Nanos.minuteOf(time), Session.MINUTES_A_DAY);
  }

  default byte[] toJson() {
    return JsonRecords.record(
        json -> {
          json.writeFieldName("value");
          JSON.writeValue(json, this);
        });
  }

  static <T extends DashboardRecord> T read(byte[] bytes, Class<T> type) {
    try {
      JsonNode value = JSON.readTree(bytes).path("value");
      // The first release's points and peaks have no such fields.
      if (type == Point.class && value instanceof ObjectNode point) {
        point.putIfAbsent("inDoubt", BooleanNode.FALSE);
      } else if (type == Peak.class && value instanceof ObjectNode peak && !peak.has("value")) {
        peak.put("value", Double.NaN).put("threshold", Double.NaN);
      }
      return JSON.readerFor(type)
          .with(
              DeserializationFeature.FAIL_ON_MISSING_CREATOR_PROPERTIES,
              DeserializationFeature.FAIL_ON_NULL_CREATOR_PROPERTIES,
              DeserializationFeature.FAIL_ON_NULL_FOR_PRIMITIVES)
          .readValue(value);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
