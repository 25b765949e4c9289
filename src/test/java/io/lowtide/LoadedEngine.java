package io.lowtide;

import io.lowtide.analysis.DataSet;
import io.lowtide.analysis.LoadSteps;
import io.lowtide.config.Config;
import io.lowtide.engine.DashboardOutputs;
import io.lowtide.engine.EngineConfig;
import io.lowtide.engine.Outputs;
import io.lowtide.engine.input.Kind;
import io.lowtide.engine.input.LoadMarker;
import io.lowtide.engine.input.LoadStep;
import io.lowtide.engine.input.Origin;
import io.lowtide.engine.intake.IntakeStage;
import io.lowtide.engine.memory.InMemoryRunner;
import io.lowtide.engine.memory.MemoryTask;
import io.lowtide.limits.LimitEvent;
import io.lowtide.market.Nanos;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;

/** The engine in memory, with two partitions, after a data set's load at full speed. */
public final class LoadedEngine {
  /** That of {@code load}. */
  public static final LoadSteps.Fineness STEPS = new LoadSteps.Fineness(10 * Nanos.SECOND, 10_000);

  private static final String LOAD = "load";

  public final KeptHistory history = new KeptHistory();
  public final List<LimitEvent> events = new ArrayList<>();
  private final InMemoryRunner runner;
  private final MemoryTask<IntakeStage> intake;
  private final Config config;
  private long sent;
  private int loads;

  public LoadedEngine(DataSet data, Config config) {
    this(data, config, STEPS, DashboardOutputs.NONE);
  }

  public LoadedEngine(
      DataSet data, Config config, LoadSteps.Fineness steps, DashboardOutputs dashboard) {
    this.config = config;
    runner =
        new InMemoryRunner(
            new EngineConfig(
                config.settings(), config.alerts(), false, config.engine(), 2, Kind::label),
            Nanos.of(Instant.parse("2030-01-01T00:00:00Z")),
            null,
            atCommit ->
                new Outputs() {
                  @Override
                  public void event(LimitEvent event) {
                    events.add(event);
                  }
                });
    runner.publishTo(dashboard);
    history.follow(runner, config);
    intake = runner.addIntake(LOAD, EnumSet.allOf(Kind.class), 0);
    play(LOAD, data, steps);
  }

  /** Another load, after a minute with no input. */
  public void loadLater(DataSet data) {
    runner.pass(Duration.ofSeconds(70));
    runner.drain();
    play(LOAD + ++loads, data, STEPS);
  }

  private void play(String load, DataSet data, LoadSteps.Fineness steps) {
    sent = 0;
    LoadSteps.play(
        data,
        config.settings(),
        steps,
        (step, time, input) -> {
          sent++;
          intake.stage().count(Kind.QUOTES, new LoadStep(load, step));
          intake.stage().add(input, Origin.FILE);
        });
    LoadMarker.Plan plan = new LoadMarker.Plan(load, Map.of(Kind.QUOTES, 1), null);
    intake.stage().mark(Kind.QUOTES, new LoadMarker(load, plan, sent, LoadStep.END));
    intake.commit();
    runner.drain();
  }
}
