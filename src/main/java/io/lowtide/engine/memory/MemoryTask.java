package io.lowtide.engine.memory;

import static java.util.Objects.requireNonNull;

import io.lowtide.engine.DashboardOutputs;
import io.lowtide.engine.EngineConfig;
import io.lowtide.engine.Host;
import io.lowtide.engine.Outputs;
import io.lowtide.engine.Stage;
import io.lowtide.engine.StageContext;
import io.lowtide.engine.Timer;
import io.lowtide.engine.history.HistoryOutputs;
import io.lowtide.engine.input.LoadStep;
import io.lowtide.engine.message.Envelope;
import io.lowtide.engine.message.Hop;
import io.lowtide.engine.message.Message;
import io.lowtide.engine.state.EncodedStorage;
import io.lowtide.engine.state.Format;
import io.lowtide.engine.state.Storage;
import io.lowtide.market.Nanos;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.List;
import java.util.Random;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * One partition of one stage, with the transactions that Kafka would give it: what it reads, stores
 * and sends takes effect together at a commit, or is undone together by a crash.
 */
public final class MemoryTask<S extends Stage> implements StageContext {
  private final InMemoryRunner runner;
  private final int partition;
  private final Function<StageContext, S> create;
  private final RecoverableBytes bytes = new RecoverableBytes();
  private final Storage storage;
  private final Outputs outputs;
  private final Deque<Received<S>> unread = new ArrayDeque<>();
  private final Deque<Received<S>> uncommitted = new ArrayDeque<>();
  private final List<Runnable> effects = new ArrayList<>();
  private final List<MemoryTimer> timers = new ArrayList<>();
  private @Nullable S stage;

  /**
   * @param sender null for a record of an input topic
   */
  private record Received<S>(@Nullable MemoryTask<?> sender, Consumer<S> record) {
    /** Only a task of the same stage, since another stage's record may be this one's cause. */
    boolean mayOvertake(Received<S> other) {
      return sender != null
          && other.sender != null
          && sender != other.sender
          && sender.stage().getClass() == other.sender.stage().getClass();
    }
  }

  private final class MemoryTimer implements Timer {
    final long period;
    final boolean isWork;
    final Runnable action;
    long dueAt = Nanos.NEVER;

    MemoryTimer(Duration period, boolean isWork, Runnable action) {
      this.period = period.toNanos();
      this.isWork = isWork;
      this.action = action;
      timers.add(this);
    }

    @Override
    public void set(boolean running) {
      dueAt = running ? Math.min(dueAt, wallClock() + period) : Nanos.NEVER;
    }
  }

  MemoryTask(InMemoryRunner runner, int partition, Function<StageContext, S> create) {
    this.runner = runner;
    this.partition = partition;
    this.create = create;
    Format format = runner.format();
    storage = format == null ? new HeapStorage() : new EncodedStorage(bytes, format);
    outputs = runner.outputsFor(effects::add);
  }

  /** Made from its stores, if there is none since the start or the last crash. */
  public S stage() {
    if (stage == null) {
      stage = create.apply(this);
    }
    return stage;
  }

  /** Adds a record to its input. */
  public void append(Consumer<S> record) {
    append(null, record);
  }

  void append(@Nullable MemoryTask<?> sender, Consumer<S> record) {
    unread.add(new Received<>(sender, record));
  }

  /** Lets senders overtake one another in its input, as they may in a partition. */
  public void shuffle(Random random) {
    List<Received<S>> records = new ArrayList<>(unread);
    for (int moving = 1; moving < records.size(); moving++) {
      for (int at = moving;
          at > 0 && records.get(at).mayOvertake(records.get(at - 1)) && random.nextInt(16) > 0;
          at--) {
        Collections.swap(records, at, at - 1);
      }
    }
    unread.clear();
    unread.addAll(records);
  }

  /** Gives the stage up to this many records, and says whether there were any. */
  public boolean read(int most) {
    boolean any = !unread.isEmpty();
    for (int count = 0; count < most && !unread.isEmpty(); count++) {
      Received<S> next = unread.remove();
      if (runner.format() != null) {
        uncommitted.add(next);
      }
      next.record().accept(stage());
    }
    return any;
  }

  /**
   * Runs the timers that are due, and says whether there were any.
   *
   * @param hurry whether work that is done in shares goes on with no pause
   */
  public boolean runTimers(boolean hurry) {
    stage();
    boolean any = false;
    for (MemoryTimer timer : timers) {
      if (timer.dueAt <= wallClock() || (hurry && timer.isWork && timer.dueAt != Nanos.NEVER)) {
        timer.dueAt = wallClock() + timer.period;
        timer.action.run();
        any = true;
      }
    }
    return any;
  }

  public void commit() {
    stage().beforeCommit();
    uncommitted.clear();
    bytes.commit();
    effects.forEach(Runnable::run);
    effects.clear();
  }

  /** Loses the stage, and all that it has done since the last commit. The runner needs a format. */
  public void crash() {
    requireNonNull(runner.format());
    stage = null;
    timers.clear();
    effects.clear();
    bytes.rollBack();
    while (!uncommitted.isEmpty()) {
      unread.addFirst(uncommitted.removeLast());
    }
  }

  @Override
  public <M extends Message> void send(Hop<M> hop, int target, @Nullable LoadStep step, M message) {
    effects.add(runner.delivery(this, hop, target, new Envelope<>(step, message)));
  }

  @Override
  public EngineConfig config() {
    return runner.config();
  }

  @Override
  public int partition() {
    return partition;
  }

  @Override
  public int partitionOf(String name) {
    return Math.floorMod(name.hashCode(), config().partitions());
  }

  @Override
  public long wallClock() {
    return runner.wallClock();
  }

  @Override
  public Storage storage() {
    return storage;
  }

  @Override
  public Outputs outputs() {
    return outputs;
  }

  @Override
  public DashboardOutputs dashboard() {
    return runner.dashboard();
  }

  @Override
  public @Nullable HistoryOutputs history() {
    return runner.historyFor(effects::add);
  }

  @Override
  public Host host() {
    return runner.host();
  }

  @Override
  public Timer timer(Duration period, Runnable action) {
    return new MemoryTimer(period, false, action);
  }

  @Override
  public Timer work(Duration pause, Runnable share) {
    return new MemoryTimer(pause, true, share);
  }
}
