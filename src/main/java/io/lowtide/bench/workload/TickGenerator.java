package io.lowtide.bench.workload;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.lowtide.engine.input.Kind;
import io.lowtide.market.Nanos;
import io.lowtide.market.ticks.Quote;
import io.lowtide.market.ticks.Tick;
import io.lowtide.market.ticks.Trade;
import io.lowtide.simulation.SimulatedStock;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/**
 * A workload's endless ticks: four quotes to a trade, a tenth of them in the busiest instrument and
 * the rest by Zipf's law, 10 µs of market time apart. It writes its JSON by hand, because it shares
 * the machine with what it measures.
 */
public final class TickGenerator {
  private static final long STEP = 10_000;
  private static final double UNITS_A_DOLLAR = 1e4;

  private final SplittableRandom random = new SplittableRandom(2);
  private final List<SimulatedStock> stocks;
  private final byte[][] symbols;
  private final int[] ranks;
  private final long[] mids;
  private final byte[] json = new byte[200];
  private int length;
  private long second = Nanos.NONE;
  private byte[] opening = {};

  private long count;
  private long skipped;
  private int rank;
  private long low;
  private long high;
  private long size;

  public TickGenerator(Workload workload) {
    stocks = workload.stocks();
    symbols =
        stocks.stream()
            .map(stock -> stock.traits().symbol().getBytes(UTF_8))
            .toArray(byte[][]::new);
    mids = stocks.stream().mapToLong(stock -> Math.round(stock.mid() * UNITS_A_DOLLAR)).toArray();
    ranks = skewedRanks(stocks.size());
  }

  /** Ranks, each as often as its share of the ticks. */
  public static int[] skewedRanks(int count) {
    double harmonic = IntStream.range(1, count).mapToDouble(rank -> 1.0 / (rank + 1)).sum();
    return IntStream.range(0, count)
        .flatMap(
            rank -> {
              double share = rank == 0 ? 0.1 : 0.9 / (rank + 1) / harmonic;
              return IntStream.generate(() -> rank).limit(Math.round(100.0 * count * share));
            })
        .toArray();
  }

  public void advance() {
    count++;
    rank = ranks[random.nextInt(ranks.length)];
    mids[rank] += random.nextInt(-10, 11);
    long half =
        Math.round(mids[rank] * stocks.get(rank).traits().spread() * random.nextDouble(0.4, 0.6));
    low = mids[rank] - half;
    high = mids[rank] + half;
    size = random.nextInt(1, 500);
  }

  /** How many ticks there have been. */
  public long count() {
    return count;
  }

  public long time() {
    return Workload.START + skipped + count * STEP;
  }

  /** Goes on from a later time. */
  public void skip(long nanos) {
    skipped += nanos;
  }

  /** What must be skipped for the day to turn after this many more ticks. */
  public long toMidnightAfter(long ticks) {
    return Nanos.DAY - (time() + ticks * STEP) % Nanos.DAY;
  }

  public Kind kind() {
    return count % 5 == 0 ? Kind.TRADES : Kind.QUOTES;
  }

  public byte[] key() {
    return symbols[rank];
  }

  public Tick tick() {
    String symbol = stocks.get(rank).traits().symbol();
    return kind() == Kind.QUOTES
        ? new Quote(time(), symbol, low / UNITS_A_DOLLAR, high / UNITS_A_DOLLAR)
        : new Trade(time(), symbol, high / UNITS_A_DOLLAR, (double) size);
  }

  public byte[] json() {
    if (time() / Nanos.SECOND != second) {
      second = time() / Nanos.SECOND;
      opening =
          ("{\"ts\":\"" + Instant.ofEpochSecond(second).toString().replace('Z', '.'))
              .getBytes(UTF_8);
    }
    length = 0;
    put(opening).digits(time() % Nanos.SECOND / 1000, 6).put("Z\",\"symbol\":\"").put(key());
    if (kind() == Kind.QUOTES) {
      put("\",\"bid\":").price(low).put(",\"ask\":").price(high);
      put(",\"bidSize\":").whole(size).put(",\"askSize\":").whole(501 - size);
    } else {
      put("\",\"price\":").price(high).put(",\"size\":").whole(size);
    }
    put("}");
    return Arrays.copyOf(json, length);
  }

  private TickGenerator price(long units) {
    return whole(units / 10_000).put(".").digits(units % 10_000, 4);
  }

  private TickGenerator whole(long value) {
    int width = 1;
    for (long rest = value / 10; rest > 0; rest /= 10) {
      width++;
    }
    return digits(value, width);
  }

  private TickGenerator digits(long value, int width) {
    long rest = value;
    for (int i = width - 1; i >= 0; i--, rest /= 10) {
      json[length + i] = (byte) ('0' + rest % 10);
    }
    length += width;
    return this;
  }

  private TickGenerator put(String ascii) {
    for (int i = 0; i < ascii.length(); i++) {
      json[length++] = (byte) ascii.charAt(i);
    }
    return this;
  }

  private TickGenerator put(byte[] bytes) {
    System.arraycopy(bytes, 0, json, length, bytes.length);
    length += bytes.length;
    return this;
  }
}
