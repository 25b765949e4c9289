package io.lowtide;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.lowtide.alerts.LiquidityAlert;
import io.lowtide.config.Config;
import io.lowtide.doubts.Dismissal;
import io.lowtide.engine.DashboardOutputs;
import io.lowtide.engine.EngineConfig;
import io.lowtide.engine.Host;
import io.lowtide.engine.Outputs;
import io.lowtide.engine.Timer;
import io.lowtide.engine.input.Input;
import io.lowtide.engine.input.Kind;
import io.lowtide.engine.input.LoadMarker;
import io.lowtide.engine.input.Origin;
import io.lowtide.engine.intake.IntakeStage;
import io.lowtide.engine.memory.InMemoryRunner;
import io.lowtide.engine.memory.MemoryTask;
import io.lowtide.limits.ChangeNote;
import io.lowtide.limits.Limit;
import io.lowtide.limits.LimitEvent;
import io.lowtide.limits.LimitState;
import io.lowtide.limits.LimitStatus;
import io.lowtide.market.Nanos;
import io.lowtide.market.ticks.Quote;
import io.lowtide.measures.PortfolioRisk;
import io.lowtide.records.fields.BadRecordException;
import io.lowtide.records.input.InputDecoder;
import io.lowtide.records.output.AuditEntry;
import io.lowtide.storage.StoredFormat;
import java.time.Duration;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * The engine in memory, with two partitions and a wall clock, fed as a live producer would feed it.
 * It holds simulated shares in the book {@code fund/book}.
 */
public final class FedEngine {
  public static final List<String> SYMBOLS = List.of("A", "B", "C");
  public static final String BOOK = "fund/book";

  public final List<LimitEvent> events = new ArrayList<>();
  public final List<AuditEntry> audit = new ArrayList<>();
  public final List<LiquidityAlert> alerts = new ArrayList<>();
  public final Map<String, LimitStatus> statuses = new TreeMap<>();

  /** By their keys on the topic, so that a pattern has one for each portfolio. */
  public final Map<String, LimitStatus> statusesByKey = new TreeMap<>();

  public final Map<String, PortfolioRisk> portfolios = new TreeMap<>();

  public final KeptHistory history = new KeptHistory();
  private final InMemoryRunner runner;
  private final InputDecoder decoder;
  private final MemoryTask<IntakeStage> ticks;
  private final MemoryTask<IntakeStage> others;

  public FedEngine(Config config, long start) {
    decoder = new InputDecoder(config);
    runner =
        new InMemoryRunner(
            new EngineConfig(
                config.settings(), config.alerts(), true, config.engine(), 2, Kind::label),
            start,
            StoredFormat.INSTANCE,
            atCommit ->
                new Outputs() {
                  @Override
                  public void event(LimitEvent event) {
                    atCommit.execute(() -> events.add(event));
                    if (event.incidentId() != null) {
                      atCommit.execute(() -> audit.add(AuditEntry.ofIncident(now(), event)));
                    }
                  }

                  @Override
                  public void limitChanged(
                      ChangeNote note, Limit before, Limit after, boolean isRaise) {
                    atCommit.execute(
                        () -> audit.add(AuditEntry.ofLimit(now(), note, before, after, isRaise)));
                  }

                  @Override
                  public void raiseExpired(Limit raise, Limit next) {
                    atCommit.execute(() -> audit.add(AuditEntry.ofExpiry(now(), raise, next)));
                  }

                  @Override
                  public void dismissed(Dismissal dismissal) {
                    atCommit.execute(() -> audit.add(AuditEntry.ofDismissal(now(), dismissal)));
                  }

                  @Override
                  public void alert(LiquidityAlert alert) {
                    atCommit.execute(() -> alerts.add(alert));
                  }

                  @Override
                  public void status(LimitStatus status) {
                    atCommit.execute(() -> statuses.put(nameOf(status.limit()), status));
                    atCommit.execute(
                        () -> statusesByKey.put(String.join("|", status.limit().names()), status));
                  }

                  @Override
                  public void limitEnded(Limit limit) {
                    atCommit.execute(() -> statuses.remove(nameOf(limit)));
                    atCommit.execute(() -> statusesByKey.remove(String.join("|", limit.names())));
                  }

                  @Override
                  public void portfolio(PortfolioRisk risk) {
                    atCommit.execute(() -> portfolios.put(risk.portfolio(), risk));
                  }
                });
    if (config.history().enabled()) {
      history.follow(runner, config);
    }
    EnumSet<Kind> tickKinds = EnumSet.of(Kind.QUOTES, Kind.TRADES);
    ticks = runner.addIntake("ticks", tickKinds, 0);
    others = runner.addIntake("others", EnumSet.complementOf(tickKinds), 0);
  }

  /** A history and 10,000 of each share, worth 3m. */
  public static Inputs book(Inputs inputs) {
    SYMBOLS.forEach(
        symbol ->
            inputs.steadyHistory(symbol).position("2024-03-01T22:00:00Z", BOOK, symbol, 10_000));
    return inputs;
  }

  public FedEngine publishTo(DashboardOutputs listener) {
    runner.publishTo(listener);
    return this;
  }

  public long now() {
    return runner.wallClock();
  }

  public String time() {
    return Nanos.toInstant(now()).toString();
  }

  public Host host() {
    return ticks.host();
  }

  /** All of it is taken in by one commit. */
  public FedEngine send(Inputs inputs) {
    for (Inputs.Line line : inputs.lines()) {
      byte[] value = line.json().getBytes(UTF_8);
      try {
        add(decoder.decode(line.kind(), value, now()));
      } catch (BadRecordException bad) {
        InputDecoder.Remains remains = decoder.remains(line.kind(), value, bad.reason(), now());
        remains.rejections().forEach(rejection -> others.append(stage -> stage.reject(rejection)));
        remains.standIns().forEach(this::add);
      }
    }
    runner.drain();
    return this;
  }

  /** It is taken in at the next {@link #pass}. */
  public void add(Input input) {
    (input instanceof Input.OfTick ? ticks : others).append(stage -> stage.add(input, Origin.FILE));
  }

  public void mark(LoadMarker marker) {
    others.append(stage -> stage.mark(Kind.POSITIONS, marker));
  }

  public void quote(long time, String symbol, double mid) {
    add(new Input.OfTick(new Quote(time, symbol, mid * 0.9995, mid * 1.0005)));
  }

  public FedEngine pass(Duration time) {
    runner.drain();
    runner.pass(time);
    runner.drain();
    return this;
  }

  /** Lets every wait for more input run out, in three seconds. */
  public FedEngine settle() {
    for (int beat = 0; beat < 30; beat++) {
      pass(Timer.BEAT);
    }
    return this;
  }

  /** Every stage loses all that it has not stored. */
  public FedEngine restart() {
    runner.drain();
    runner.tasks().forEach(MemoryTask::crash);
    runner.drain();
    return this;
  }

  /** Nothing runs meanwhile. */
  public void downFor(Duration time) {
    runner.drain();
    runner.tasks().forEach(MemoryTask::crash);
    runner.pass(time);
  }

  /** The market's first commit after a restart has this tick in it. */
  public FedEngine restartOnAQuote(String symbol) {
    quote(now(), symbol, 100);
    runner.tasks().forEach(MemoryTask::crash);
    return settle();
  }

  public LimitState state(String limit) {
    return statuses.get(limit).state();
  }

  /** The events that open or close an incident. */
  public List<String> incidents() {
    return events.stream()
        .filter(event -> event.incidentId() != null)
        .map(event -> nameOf(event.status().limit()) + " " + event.status().state())
        .toList();
  }

  private static String nameOf(Limit limit) {
    return limit.id() + (limit.slice() == null ? "" : "|" + limit.slice());
  }
}
