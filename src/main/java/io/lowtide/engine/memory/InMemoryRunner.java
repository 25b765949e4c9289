package io.lowtide.engine.memory;

import io.lowtide.engine.DashboardOutputs;
import io.lowtide.engine.EngineConfig;
import io.lowtide.engine.Host;
import io.lowtide.engine.Outputs;
import io.lowtide.engine.Stage;
import io.lowtide.engine.StageContext;
import io.lowtide.engine.history.HistoryOutputs;
import io.lowtide.engine.input.Kind;
import io.lowtide.engine.intake.IntakeStage;
import io.lowtide.engine.ledger.LedgerStage;
import io.lowtide.engine.market.MarketStage;
import io.lowtide.engine.message.Envelope;
import io.lowtide.engine.message.Hop;
import io.lowtide.engine.message.Message;
import io.lowtide.engine.message.ToLedger;
import io.lowtide.engine.message.ToMarket;
import io.lowtide.engine.risk.RiskStage;
import io.lowtide.engine.state.Format;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Executor;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Runs the stages in one thread, with no broker and a clock that its caller moves. {@link #drain}
 * runs them in order; a simulation picks from {@link #tasks} to shuffle, delay and crash them.
 */
public final class InMemoryRunner {
  private final EngineConfig config;
  private final @Nullable Format format;
  private final Function<Executor, Outputs> outputs;
  private final Host host = new Host(Runnable::run, () -> 0);
  private final List<MemoryTask<?>> tasks = new ArrayList<>();
  private final List<MemoryTask<MarketStage>> markets;
  private final List<MemoryTask<LedgerStage>> ledgers;
  private final List<MemoryTask<RiskStage>> risks;
  private DashboardOutputs dashboard = DashboardOutputs.NONE;
  private @Nullable Function<Executor, HistoryOutputs> history;
  private long wallClock;

  /**
   * @param format if given, all that is sent or stored goes through it, and tasks can be crashed
   * @param outputs given a way to act once the task commits
   */
  public InMemoryRunner(
      EngineConfig config,
      long wallClock,
      @Nullable Format format,
      Function<Executor, Outputs> outputs) {
    this.config = config;
    this.wallClock = wallClock;
    this.format = format;
    this.outputs = outputs;
    markets = stage(MarketStage::new);
    ledgers = stage(LedgerStage::new);
    risks = stage(RiskStage::new);
  }

  private <S extends Stage> List<MemoryTask<S>> stage(Function<StageContext, S> create) {
    List<MemoryTask<S>> its =
        IntStream.range(0, config.partitions())
            .mapToObj(partition -> new MemoryTask<>(this, partition, create))
            .toList();
    tasks.addAll(its);
    return its;
  }

  /** Adds the intake of one partition of some input topics. */
  public MemoryTask<IntakeStage> addIntake(String name, Set<Kind> kinds, int partition) {
    MemoryTask<IntakeStage> task =
        new MemoryTask<>(
            this,
            partition,
            context -> new IntakeStage(context, name, kinds, "", symbol -> symbol));
    tasks.add(0, task);
    return task;
  }

  /** In the order in which data goes through them. */
  public List<MemoryTask<?>> tasks() {
    return tasks;
  }

  public MarketStage market(int partition) {
    return markets.get(partition).stage();
  }

  public RiskStage risk(int partition) {
    return risks.get(partition).stage();
  }

  public long wallClock() {
    return wallClock;
  }

  public void pass(Duration time) {
    wallClock += time.toNanos();
  }

  /** Runs and commits every task until none has anything to do at this time. */
  public void drain() {
    for (boolean any = true; any; ) {
      any = false;
      for (MemoryTask<?> task : tasks) {
        while (task.read(Integer.MAX_VALUE) || task.runTimers(true)) {
          task.commit();
          any = true;
        }
      }
    }
  }

  /** What puts a message in its partitions' input. */
  <M extends Message> Runnable delivery(
      MemoryTask<?> sender, Hop<M> hop, int target, Envelope<M> envelope) {
    Format wire = format;
    byte[] bytes = wire == null ? null : wire.encode(envelope);
    Supplier<Envelope<M>> message =
        () -> wire == null || bytes == null ? envelope : wire.decode(hop, bytes);
    if (hop.type() == ToMarket.class) {
      return () -> deliver(sender, Hop.TO_MARKET, markets, target, message);
    }
    if (hop.type() == ToLedger.class) {
      return () -> deliver(sender, Hop.TO_LEDGER, ledgers, target, message);
    }
    return () -> deliver(sender, Hop.TO_RISK, risks, target, message);
  }

  private static <M extends Message, N extends Message, S extends Stage.Receiving<N>> void deliver(
      MemoryTask<?> sender,
      Hop<N> hop,
      List<MemoryTask<S>> readers,
      int target,
      Supplier<Envelope<M>> message) {
    for (MemoryTask<S> reader : target == Hop.ALL ? readers : List.of(readers.get(target))) {
      reader.append(sender, stage -> stage.receive(message.get().on(hop)));
    }
  }

  /** It hears of each record at once, and not at the commit. */
  public void publishTo(DashboardOutputs listener) {
    dashboard = listener;
  }

  /**
   * Call before any task runs.
   *
   * @param outputs makes a stage's own, given a way to act once the task commits
   */
  public void keepHistory(Function<Executor, HistoryOutputs> outputs) {
    history = outputs;
  }

  @Nullable HistoryOutputs historyFor(Executor atCommit) {
    return history == null ? null : history.apply(atCommit);
  }

  DashboardOutputs dashboard() {
    return dashboard;
  }

  EngineConfig config() {
    return config;
  }

  @Nullable Format format() {
    return format;
  }

  Host host() {
    return host;
  }

  Outputs outputsFor(Executor atCommit) {
    return outputs.apply(atCommit);
  }
}
