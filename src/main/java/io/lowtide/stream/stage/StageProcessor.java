package io.lowtide.stream.stage;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.function.Function;
import org.apache.kafka.streams.processor.api.Processor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.jspecify.annotations.Nullable;

/**
 * Runs a {@link Stage} as a Kafka Streams processor. Each commit costs a round of work for every
 * instrument that moved, so a busy engine keeps to the commit interval; one that is not commits
 * early.
 */
public final class StageProcessor<K, V> implements Processor<K, V, Object, Object> {
  private static final Duration EARLY_COMMIT = Duration.ofMillis(10);

  private final String name;
  private final Shared shared;
  private final Function<StageContext, Stage<K, V>> create;
  private @Nullable Stage<K, V> stage;
  private @Nullable StageContext world;
  private @Nullable Alarm earlyCommit;

  public StageProcessor(String name, Shared shared, Function<StageContext, Stage<K, V>> create) {
    this.name = name;
    this.shared = shared;
    this.create = create;
  }

  @Override
  public void init(ProcessorContext<Object, Object> context) {
    world = new StageContext(name, context, shared);
    Stage<K, V> created = create.apply(world);
    stage = created;
    CommitHook hook = context.getStateStore(CommitHook.nameFor(name));
    Alarm alarm = world.alarm(EARLY_COMMIT, context::commit);
    earlyCommit = alarm;
    hook.attach(
        context,
        () -> {
          alarm.set(false);
          created.beforeCommit();
        });
  }

  @Override
  public void process(Record<K, V> record) {
    requireNonNull(stage).process(record);
    if (!shared.isBusy()) {
      requireNonNull(earlyCommit).set(true);
    }
  }

  /**
   * A task that is revived after a failed commit keeps its timers, and those of the old stage would
   * write what it remembers over what has been restored.
   */
  @Override
  public void close() {
    if (world != null) {
      world.silenceAlarms();
    }
  }
}
