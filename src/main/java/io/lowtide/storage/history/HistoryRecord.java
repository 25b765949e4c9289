package io.lowtide.storage.history;

import io.lowtide.storage.StoredFormat;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A record of the history topic. These are internal, and stored by the names of their components. A
 * later record replaces an earlier one of the same key, so any may be written twice. Times are in
 * nanoseconds since the epoch, and an unknown number is NaN.
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public sealed interface HistoryRecord {
  /** The most positions, limits, holdings or symbols in one record. */
  int PAGE = 200;

  /** A record's type byte is {@link #FIRST_TYPE} plus its place here. */
  List<Class<? extends HistoryRecord>> TYPES =
      List.of(Minute.class, LimitMinute.class, Shared.class, Part.class, StoredTime.class);

  int FIRST_TYPE = 110;

  String key();

  /**
   * A portfolio at the end of a minute.
   *
   * @param minute when it starts
   * @param time of the newest input by then, or the minute's start if it had none: {@code report
   *     --at} this time gives the same figures
   * @param date the day that it belongs to, which for a close is the bar's own
   * @param inDoubt its figures cannot be relied on, or a limit on its OAMLR was {@code UNKNOWN}
   * @param flags those of the portfolio record
   * @param figures the numbers of the portfolio record, by field
   * @param threshold of its tightest limit on OAMLR
   * @param fills how many it had in the minute
   * @param lastFilled the symbol of the last of them
   */
  record Minute(
      String portfolio,
      long minute,
      long time,
      int date,
      boolean inDoubt,
      List<String> flags,
      Map<String, Double> figures,
      double threshold,
      int fills,
      @Nullable String lastFilled)
      implements HistoryRecord {
    @Override
    public String key() {
      return "minute|" + portfolio + '|' + minute;
    }
  }

  /**
   * How much of a limit was used. A limit with slices has one, of its worst slice.
   *
   * @param state as the engine had it, with hysteresis
   * @param flags its doubts
   */
  record LimitUse(
      String limit,
      @Nullable String slice,
      String state,
      double value,
      double threshold,
      double utilisation,
      List<String> flags) {}

  /** A page of a portfolio's limits at the end of a minute. */
  record LimitMinute(String portfolio, long minute, int date, int page, List<LimitUse> limits)
      implements HistoryRecord {
    @Override
    public String key() {
      return "limits|" + portfolio + '|' + minute + '|' + page;
    }
  }

  /**
   * What many stored times refer to, such as a profile. It comes before the first of them, and is
   * sent again before any that is more than {@link #DAYS_IN_USE} later than its {@code time}.
   *
   * @param digest of its content, in 32 characters
   */
  record Shared(String digest, long time, byte[] content) implements HistoryRecord {
    public static final int DAYS_IN_USE = 30;

    @Override
    public String key() {
      return "shared|" + digest;
    }
  }

  enum Occasion {
    DAY_END,
    INCIDENT,
    /** Its first whole figures, from which its first day is explained. */
    START
  }

  /** The first three are JSON objects, each with one array of {@code report}'s under that name. */
  enum Content {
    POSITIONS,
    LIMITS,
    DOUBTS,
    /** For {@link StateFormat#read}. */
    STATE
  }

  /** A page of a stored time. Pages count from 0. */
  record Part(
      String portfolio, Occasion occasion, long time, Content content, int page, byte[] bytes)
      implements HistoryRecord {
    @Override
    public String key() {
      return "part|" + portfolio + '|' + occasion + '|' + time + '|' + content + '|' + page;
    }
  }

  /**
   * A portfolio on some occasion. It follows its parts, and is whole if the reader has as many of
   * them as it counts. Of a date's ends, the one sent last stands.
   *
   * @param time {@code report --at} this time sees the same input
   * @param date the day that it ends or falls in, in days since the epoch
   * @param incidentTime that of the newest incident that it was stored for, which is {@code time}
   *     or just before; {@link Long#MIN_VALUE} on another occasion
   * @param risk the portfolio record, as JSON; null if it has only limits
   * @param inDoubt as for a {@link Minute}
   */
  record StoredTime(
      String portfolio,
      Occasion occasion,
      long time,
      int date,
      long incidentTime,
      byte @Nullable [] risk,
      boolean inDoubt,
      Map<Content, Integer> pages)
      implements HistoryRecord {
    @Override
    public String key() {
      return "time|" + portfolio + '|' + occasion + '|' + time;
    }
  }

  default byte[] encode() {
    return StoredFormat.encodeTyped(FIRST_TYPE + TYPES.indexOf(getClass()), this);
  }

  /** Text, which some other program may have sent to the topic, does not begin in this way. */
  static boolean isOfLaterRelease(byte[] bytes) {
    return bytes.length > 1
        && bytes[0] > StoredFormat.VERSION
        && bytes[0] < ' '
        && bytes[1] >= FIRST_TYPE;
  }

  /**
   * @throws RuntimeException if the engine did not write it
   */
  static HistoryRecord decode(byte[] bytes) {
    return StoredFormat.decodeTyped(bytes[1], TYPES.get(bytes[1] - FIRST_TYPE), bytes);
  }
}
