package io.lowtide.bench.streaming;

import static java.util.Objects.requireNonNull;

import io.lowtide.bench.harness.Waits;
import io.lowtide.bench.workload.Workload;
import io.lowtide.engine.input.Input;
import io.lowtide.kafka.Cluster;
import io.lowtide.kafka.OutputReader;
import io.lowtide.kafka.TopicPlan;
import io.lowtide.ledger.Fill;
import io.lowtide.ledger.Position;
import io.lowtide.limits.Limit;
import io.lowtide.limits.LimitState;
import io.lowtide.market.Nanos;
import io.lowtide.market.ticks.Quote;
import io.lowtide.measures.Measure;
import io.lowtide.records.output.Output;
import io.lowtide.web.view.JsonTrees;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Queue;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.locks.LockSupport;
import org.HdrHistogram.ConcurrentHistogram;
import org.HdrHistogram.Histogram;

/**
 * Ticks and fills that each flip a limit of their own, and the time until its event can be read as
 * committed. Time runs from when a probe was due, so neither a stalled sender nor a probe that
 * waits for the last one's event hides anything.
 */
final class LatencyProbes implements AutoCloseable {
  /** The keys of probes start with this, on the way in and on the way out. */
  static final String MARK = "PROBE";

  /**
   * Probes of each kind. With this many, a probe's last event is long past when its turn comes
   * again.
   */
  private static final int COUNT = 100;

  private static final Duration BETWEEN = Duration.ofMillis(20);

  private final WorkloadSender sender;
  private final OutputReader reader;
  private final Map<String, Probe> probes = new HashMap<>();
  private volatile Latencies latencies = new Latencies();
  private int turn;
  private long lastTime;

  /** One limit. A second flip before the first one's event could undo it unseen, and so waits. */
  private static final class Probe {
    final int number;
    final boolean isTick;
    final Queue<Long> due = new ConcurrentLinkedQueue<>();
    volatile boolean sent;
    volatile boolean raised;

    Probe(int number, boolean isTick) {
      this.number = number;
      this.isTick = isTick;
    }
  }

  /** Latencies in microseconds. */
  record Latencies(Histogram ticks, Histogram fills) {
    Latencies() {
      this(new ConcurrentHistogram(3), new ConcurrentHistogram(3));
    }

    static double millisAt(double percentile, Histogram histogram) {
      return histogram.getValueAtPercentile(percentile) / 1e3;
    }
  }

  LatencyProbes(WorkloadSender sender, Cluster cluster) {
    this.sender = sender;
    for (int i = 0; i < COUNT; i++) {
      probes.put(tickKey(i), new Probe(i, true));
      probes.put(fillKey(i), new Probe(i, false));
    }
    cluster.ensure(TopicPlan.outputs(cluster.config()));
    reader =
        new OutputReader(
            cluster,
            Set.of(Output.LIMIT_EVENTS),
            (output, key, value) -> answer(key, requireNonNull(value)),
            Throwable::printStackTrace);
  }

  /**
   * Each probe's position is in one of the workload's books, so its event costs what a real one
   * does.
   */
  void sendSetUp() {
    for (int i = 0; i < COUNT; i++) {
      String symbol = tickKey(i);
      sender.send(symbol, new Input.OfTick(quote(symbol, 100)));
      sender.send(
          symbol,
          new Input.OfPosition(
              new Position(Workload.START - Nanos.HOUR, Workload.book(i), symbol, 1)));
      sender.send(
          symbol,
          new Input.OfLimit(cap(symbol, Workload.book(i), symbol, Measure.MARKET_VALUE, 105)));
      sender.send(
          symbol,
          new Input.OfLimit(
              cap(fillKey(i), Workload.book(COUNT + i), symbol, Measure.QUANTITY, 5)));
    }
  }

  /**
   * Sends the workload at a steady rate, in 50 parts a second, each followed by a probe of each
   * kind.
   *
   * @param ticksASecond of the workload
   * @param disturbance runs once, after a tenth of the time
   */
  Latencies underLoad(double ticksASecond, Duration length, Runnable disturbance) {
    Waits.untilMachineIsIdle();
    latencies = new Latencies();
    long start = System.nanoTime();
    long parts = length.dividedBy(BETWEEN);
    long ticks = 0;
    for (long part = 0; part < parts; part++) {
      long probeAt = start + part * BETWEEN.toNanos();
      LockSupport.parkNanos(probeAt - System.nanoTime());
      if (part == parts / 10) {
        disturbance.run();
      }
      long due = (long) (ticksASecond * (double) (probeAt - start) / 1e9);
      sender.sendNext(due - ticks);
      ticks = due;
      turn = (turn + 1) % COUNT;
      makeDue(tickKey(turn), probeAt);
      makeDue(fillKey(turn), probeAt);
      sendDue();
    }
    return awaitAnswers();
  }

  Latencies underLoad(double ticksASecond, Duration length) {
    return underLoad(ticksASecond, length, () -> {});
  }

  /** Ticks one at a time, each into an engine with nothing else to do. */
  Latencies alone(int count) {
    Waits.untilMachineIsIdle();
    latencies = new Latencies();
    Random random = new Random(4);
    for (int i = 0; i < count; i++) {
      Waits.sleep(Duration.ofMillis(random.nextInt(100)));
      makeDue(tickKey(i % COUNT), System.nanoTime());
      awaitAnswers();
    }
    return latencies;
  }

  /** After a leap in market time, which a lone tick could not bear out. */
  void repeatPrices() {
    for (int i = 0; i < 2 * COUNT; i++) {
      String key = tickKey(i % COUNT);
      sender.send(key, tickOf(requireNonNull(probes.get(key))));
    }
  }

  /** The milliseconds that one takes, now. */
  double one(boolean isTick) {
    latencies = new Latencies();
    makeDue(isTick ? tickKey(turn) : fillKey(turn), System.nanoTime());
    awaitAnswers();
    return Latencies.millisAt(100, isTick ? latencies.ticks() : latencies.fills());
  }

  private Latencies awaitAnswers() {
    Waits.until(
        "the probes' events",
        () -> {
          sendDue();
          sender.flush();
          return probes.values().stream().allMatch(probe -> probe.due.isEmpty());
        });
    return latencies;
  }

  private void makeDue(String key, long nanoTime) {
    requireNonNull(probes.get(key)).due.add(nanoTime);
  }

  private void sendDue() {
    probes.forEach(
        (key, probe) -> {
          if (!probe.sent && !probe.due.isEmpty()) {
            probe.raised = !probe.raised;
            probe.sent = true;
            sender.send(key, inputOf(probe));
          }
        });
  }

  private Input inputOf(Probe probe) {
    if (probe.isTick) {
      return tickOf(probe);
    }
    long time = nextTime();
    return new Input.OfFill(
        new Fill(
            time,
            "P" + time,
            0,
            Workload.book(COUNT + probe.number),
            tickKey(probe.number),
            probe.raised ? 10 : -10));
  }

  private Input tickOf(Probe probe) {
    return new Input.OfTick(quote(tickKey(probe.number), probe.raised ? 110 : 100));
  }

  /** An event of any other state is no answer. Empty hops pass on the probe itself, with none. */
  private void answer(String key, byte[] event) {
    Probe probe = probes.get(key);
    if (probe != null && probe.sent) {
      String awaited = (probe.raised ? LimitState.BREACH : LimitState.OK).name();
      if (JsonTrees.parse(event).path("state").asText(awaited).equals(awaited)) {
        (probe.isTick ? latencies.ticks() : latencies.fills())
            .recordValue((System.nanoTime() - probe.due.element()) / 1000);
        probe.due.remove();
        probe.sent = false;
      }
    }
  }

  private Quote quote(String symbol, double price) {
    return new Quote(nextTime(), symbol, price, price);
  }

  private long nextTime() {
    lastTime = Math.max(lastTime + 1, sender.marketTime());
    return lastTime;
  }

  private static Limit cap(
      String id, String book, String symbol, Measure measure, double threshold) {
    return new Limit(id, book, symbol, measure, threshold, 1, Nanos.NONE, Nanos.NEVER);
  }

  private static String tickKey(int i) {
    return MARK + i + "T";
  }

  private static String fillKey(int i) {
    return MARK + i + "F";
  }

  @Override
  public void close() {
    reader.close();
  }
}
