package io.lowtide.stream.stage;

import static java.util.Objects.requireNonNull;

import java.util.function.Function;
import org.apache.kafka.streams.processor.api.Processor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.jspecify.annotations.Nullable;

/** Runs a {@link Stage} as a Kafka Streams processor. */
public final class StageProcessor<K, V> implements Processor<K, V, Object, Object> {
  private final String name;
  private final Shared shared;
  private final Function<StageContext, Stage<K, V>> create;
  private @Nullable Stage<K, V> stage;

  public StageProcessor(String name, Shared shared, Function<StageContext, Stage<K, V>> create) {
    this.name = name;
    this.shared = shared;
    this.create = create;
  }

  @Override
  public void init(ProcessorContext<Object, Object> context) {
    Stage<K, V> created = create.apply(new StageContext(name, context, shared));
    stage = created;
    CommitHook hook = context.getStateStore(CommitHook.nameFor(name));
    hook.attach(context, created::beforeCommit);
  }

  @Override
  public void process(Record<K, V> record) {
    requireNonNull(stage).process(record);
  }
}
