package io.lowtide.engine.load;

import static java.util.Objects.requireNonNull;

import io.lowtide.engine.StageContext;
import io.lowtide.engine.Timer;
import io.lowtide.engine.input.LoadStep;
import io.lowtide.engine.message.Envelope;
import io.lowtide.engine.message.Hop;
import io.lowtide.engine.message.LoadNews;
import io.lowtide.engine.message.Message;
import io.lowtide.engine.message.MinuteBatch;
import io.lowtide.engine.state.PrefixedStore;
import io.lowtide.engine.state.Store;
import java.time.Duration;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Stands before a stage, and gives it each load a step at a time, once every sender has said that
 * the step is whole. Messages that belong to no load pass at once.
 */
public final class PendingLoads<M extends Message> {
  /** The parts applied in one transaction, whose time is limited. */
  private static final int PARTS_A_COMMIT = 2_000;

  /**
   * Sorts before every other key. RocksDB steps over deleted keys one by one, so a scan that ended
   * at these would cost as much as the last load had parts.
   */
  private static final String HELD_PARTS = "0-held-part";

  /** After a load's id, for the ticks that it had sent when it timed out. No id has this sign. */
  private static final String ASIDE = "/ticks";

  private static final Duration PAUSE = Duration.ofMillis(5);

  private final StageContext context;
  private final Hop<M> hop;
  private final LoadTaker<M> stage;
  private final PrefixedStore<LoadState> stored;

  /**
   * Kept for good, so that a marker repeated at any time begins nothing. The value says whether a
   * later sending has given the load's ticks.
   */
  private final PrefixedStore<Boolean> ended;

  /** By name, the id of the last sending that ended. */
  private final PrefixedStore<String> lastSendings;

  private final HeldParts<M> held;
  private final Map<String, PendingLoad> open = new TreeMap<>();
  private final Set<PendingLoad> unsaved = new LinkedHashSet<>();
  private final Timer beats;
  private final Timer rest;
  private final long beatsToTimeOut;
  private long nextArrival;
  private int partsLeft = PARTS_A_COMMIT;

  public PendingLoads(StageContext context, Hop<M> hop, Store store, LoadTaker<M> stage) {
    this.context = context;
    this.hop = hop;
    this.stage = stage;
    stored = context.backup(store, "load", LoadState.class);
    ended = context.table(store, "ended-load", Boolean.class);
    lastSendings = context.table(store, "last-sending", String.class);
    held = new HeldParts<>(context.table(store, HELD_PARTS, hop.type()), stage::rank);
    beats = context.timer(Timer.BEAT, this::beat);
    rest = context.work(PAUSE, () -> {});
    beatsToTimeOut = Timer.beatsIn(context.config().settings().model().loadTimeout());
  }

  /** Call once, when the stage is ready to be told of what is held. */
  public void restore() {
    stored.forEach((names, state) -> open(names.get(0), state));
    held.restore(
        (load, part) -> {
          countArrivalsFrom(part.arrival());
          stage.held(load, part);
        });
    rest.set(!open.isEmpty());
  }

  /** By id. */
  public Collection<PendingLoad> open() {
    return open.values();
  }

  /** Whether a load with markers is open and has not timed out. Nothing is forgotten meanwhile. */
  public boolean isAnyArriving() {
    return !open.isEmpty()
        && open.values().stream().anyMatch(load -> load.isMarked() && !load.isTimedOut());
  }

  /** The ids of the loads of which something is held. */
  public Set<String> holding() {
    return held.loads();
  }

  /** Whether anything is held of this step of a load, or of an earlier one. */
  public boolean holds(LoadStep step) {
    return held.hasThrough(step.load(), step.step());
  }

  /** A number above that of every part so far. */
  public long nextArrival() {
    return nextArrival++;
  }

  /** For a stage that has stored an arrival's number. */
  public void countArrivalsFrom(long used) {
    nextArrival = Math.max(nextArrival, used + 1);
  }

  public void receive(Envelope<M> envelope) {
    LoadStep step = envelope.step();
    M message = envelope.message();
    PendingLoad load =
        message instanceof LoadNews news
            ? find(news.load())
            : step == null ? null : find(step.load());
    if (load == null) {
      if (step == null
          || !(message instanceof MinuteBatch)
          || !Boolean.TRUE.equals(ended.get(step.load()))) {
        stage.applyAlone(message);
      }
    } else if (message instanceof LoadNews news) {
      load.take(news);
      unsaved.add(load);
      advance(load);
    } else {
      add(load, new Part<>(requireNonNull(step).step(), nextArrival(), message));
    }
  }

  private void add(PendingLoad load, Part<M> part) {
    if (part.step() == LoadStep.OPENING && stage.appliesOpeningAtOnce()) {
      load.begin(LoadStep.OPENING);
      unsaved.add(load);
      stage.apply(load, List.of(part));
    } else {
      hold(load.id(), part);
    }
  }

  /** Makes a part wait for its step of an open load. */
  public void hold(String load, Part<M> part) {
    held.add(load, part);
    stage.held(load, part);
  }

  /** Null if it has ended. */
  private @Nullable PendingLoad find(String id) {
    PendingLoad load = open.get(id);
    if (load == null && ended.get(id) == null) {
      load = open(id, PendingLoad.begunAt(context.wallClock()));
      unsaved.add(load);
    }
    return load;
  }

  /** A load passes the market, then the ledger. Holdings with no markers skip the market. */
  private PendingLoad open(String id, LoadState state) {
    int earlierStages =
        Hop.all().indexOf(hop) - (LoadStep.isMarked(id) || hop.equals(Hop.TO_MARKET) ? 0 : 1);
    PendingLoad load = new PendingLoad(id, state, earlierStages * context.config().partitions());
    open.put(id, load);
    return load;
  }

  /** Applies what is whole. Returns false if some of that is left for later. */
  private boolean advance(PendingLoad load) {
    long before = load.released();
    long whole = load.isTimedOut() && hasLaterSending(load) ? LoadStep.END : load.whole();
    if (whole > before) {
      replaceEarlierSendings(load);
      takeBackTicks(load);
    }
    boolean done = applyDue(load, whole);
    if (done) {
      load.release(whole);
    }
    if (load.released() != before || (done && load.isTimedOut() && unsaved.contains(load))) {
      load.resume();
      unsaved.add(load);
      stage.pass(load);
    }
    if (load.released() == LoadStep.END) {
      end(load, null);
    }
    return done;
  }

  /** The last step that may be applied. Records with no markers are all of one step. */
  private static long lastDue(PendingLoad load, long whole) {
    if (load.isMarked()) {
      return load.isTimedOut() ? LoadStep.END : whole;
    }
    boolean due =
        whole > load.released() || (whole != LoadStep.NONE && load.unfinished() != LoadStep.NONE);
    return due ? LoadStep.OPENING : LoadStep.NONE;
  }

  private boolean applyDue(PendingLoad load, long whole) {
    String id = load.id();
    long through = lastDue(load, whole);
    while (true) {
      long step = load.unfinished();
      if (step == LoadStep.NONE ? !held.hasThrough(id, through) : step > through) {
        return true;
      }
      if (partsLeft <= 0 || !stage.isReady()) {
        return false;
      }
      step = step == LoadStep.NONE ? held.firstStep(id) : step;
      List<Part<M>> parts =
          held.take(
              id,
              step,
              stage.takesWholeSteps()
                  ? Integer.MAX_VALUE
                  : Math.max(1, partsLeft / stage.weight(step)));
      if (stage.takesWholeSteps() && step == LoadStep.OPENING && held.hasThrough(id, through)) {
        step = held.firstStep(id);
        parts.addAll(held.take(id, step, Integer.MAX_VALUE));
      }
      partsLeft -= parts.size() * stage.weight(step);
      if (load.isMarked() && step > whole) {
        setTicksAside(load, parts);
      }
      unsaved.add(load);
      load.begin(step);
      if (load.isMarked() && step > load.released()) {
        load.resume();
      }
      stage.apply(load, parts);
      if (held.hasThrough(id, step) || !stage.finish(load, step)) {
        return false;
      }
      load.begin(LoadStep.NONE);
      if (step != LoadStep.OPENING) {
        load.release(Math.min(step, whole));
      }
    }
  }

  /**
   * Ticks count only in whole steps, since the next sending must know which of its own to leave
   * out.
   */
  private void setTicksAside(PendingLoad load, List<Part<M>> parts) {
    parts.stream().filter(PendingLoads::isTicks).forEach(part -> held.add(load.id() + ASIDE, part));
    parts.removeIf(PendingLoads::isTicks);
  }

  private void takeBackTicks(PendingLoad load) {
    if (!held.loads().isEmpty()) {
      held.take(load.id() + ASIDE, LoadStep.END, Integer.MAX_VALUE)
          .forEach(part -> held.add(load.id(), part));
    }
  }

  private static boolean isTicks(Part<?> part) {
    return part.message() instanceof MinuteBatch;
  }

  /** After a reset, the topic that has the later sending may be read first. */
  private boolean hasLaterSending(PendingLoad load) {
    String last = lastSendings.get(load.name());
    return last != null && last.compareTo(load.id()) > 0;
  }

  /**
   * What an earlier sending still holds is applied with this one, but for ticks that come again.
   */
  private void replaceEarlierSendings(PendingLoad load) {
    for (PendingLoad earlier : open.values().stream().filter(load::replaces).toList()) {
      load.followOn(earlier);
      if (earlier.unfinished() != LoadStep.NONE && load.unfinished() == LoadStep.NONE) {
        load.begin(LoadStep.OPENING);
      }
      takeBackTicks(earlier);
      List<Part<M>> parts = held.take(earlier.id(), LoadStep.END, Integer.MAX_VALUE);
      end(earlier, load);
      parts.stream()
          .filter(part -> !(isTicks(part) && load.hasTicks()))
          .forEach(part -> add(load, part));
    }
  }

  private void end(PendingLoad load, @Nullable PendingLoad replacement) {
    open.remove(load.id());
    unsaved.remove(load);
    stored.remove(load.id());
    ended.put(replacement != null && replacement.hasTicks(), load.id());
    if (!load.name().equals(load.id()) && !hasLaterSending(load)) {
      lastSendings.put(load.id(), load.name());
    }
    stage.ended(load, replacement);
  }

  private void beat() {
    for (PendingLoad load : open.values()) {
      if (load.isWaiting() && load.beat(beatsToTimeOut)) {
        unsaved.add(load);
      }
    }
  }

  /** Call first in the stage's own {@link Stage#beforeCommit}. */
  public void beforeCommit() {
    boolean done = true;
    boolean waiting = false;
    for (PendingLoad load : List.copyOf(open.values())) {
      if (open.containsKey(load.id())) {
        done &= advance(load);
        waiting |= open.containsKey(load.id()) && load.isWaiting();
      }
    }
    held.save();
    unsaved.forEach(load -> stored.put(load.state(), load.id()));
    unsaved.clear();
    partsLeft = PARTS_A_COMMIT;
    rest.set(!done);
    beats.set(waiting);
  }
}
