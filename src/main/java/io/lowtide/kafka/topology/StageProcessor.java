package io.lowtide.kafka.topology;

import static java.util.Objects.requireNonNull;

import io.lowtide.engine.Stage;
import io.lowtide.engine.message.Hop;
import io.lowtide.engine.message.Message;
import io.lowtide.kafka.internals.CommitHook;
import io.lowtide.kafka.internals.ProcessorScope;
import io.lowtide.storage.StoredFormat;
import java.nio.ByteBuffer;
import java.util.function.Consumer;
import java.util.function.Function;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.streams.processor.api.Processor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.jspecify.annotations.Nullable;

/** Runs a {@link Stage} as a Kafka Streams processor. */
final class StageProcessor<K> implements Processor<K, byte[], Object, Object>, DirectHops.Task {
  private static final String MARK = "lowtide.mark";

  /**
   * A stage, and what decodes a record for it.
   *
   * @param hop that it reads; null for an intake
   */
  record Decoding<K>(Stage stage, @Nullable Hop<?> hop, Consumer<Record<K, byte[]>> decoder) {}

  private final String name;
  private final ProcessShare share;
  private final Function<StreamsContext, Decoding<K>> create;
  private @Nullable Decoding<K> running;
  private @Nullable StreamsContext stageContext;
  private @Nullable ProcessorScope scope;
  private @Nullable DirectHops hops;
  private Runnable askForCommit = () -> {};
  private boolean hasWorked;

  StageProcessor(String name, ProcessShare share, Function<StreamsContext, Decoding<K>> create) {
    this.name = name;
    this.share = share;
    this.create = create;
  }

  static <M extends Message> Decoding<Integer> reading(Hop<M> hop, Stage.Receiving<M> stage) {
    return new Decoding<>(
        stage, hop, record -> stage.receive(StoredFormat.INSTANCE.decode(hop, record.value())));
  }

  @Override
  public void init(ProcessorContext<Object, Object> context) {
    scope = new ProcessorScope(context);
    stageContext = new StreamsContext(name, context, share, this);
    running = create.apply(stageContext);
    askForCommit = context::commit;
    hops = share.hops();
    hops.started(this);
    CommitHook hook = context.getStateStore(CommitHook.nameFor(name));
    hook.attach(
        () -> {
          share.pacer().settled();
          hops().beforeCommit();
        });
  }

  @Override
  public void process(Record<K, byte[]> record) {
    hasWorked = true;
    requireNonNull(running).decoder().accept(record);
    Hop<?> hop = reads();
    Header mark = hop == null ? null : record.headers().lastHeader(MARK);
    if (hop != null && mark != null) {
      hops().read(hop, partition(), ByteBuffer.wrap(mark.value()).getLong());
    }
    share.pacer().read(askForCommit);
  }

  void timerRan() {
    hasWorked = true;
    share.pacer().timerRan(askForCommit);
  }

  @Override
  public @Nullable Hop<?> reads() {
    return requireNonNull(running).hop();
  }

  @Override
  public int partition() {
    return requireNonNull(stageContext).partition();
  }

  @Override
  public void receive(byte[] message, DirectHops.Task sender) {
    hasWorked = true;
    scope().takeTimeOf(((StageProcessor<?>) sender).scope());
    scope().run(() -> requireNonNull(running).decoder().accept(new Record<>(null, message, 0)));
  }

  @Override
  public void finishWork() {
    if (hasWorked) {
      hasWorked = false;
      scope().run(requireNonNull(running).stage()::beforeCommit);
    }
  }

  @Override
  public void write(Hop<?> hop, int partition, byte[] message, @Nullable Long mark) {
    RecordHeaders headers = new RecordHeaders();
    if (mark != null) {
      headers.add(MARK, ByteBuffer.allocate(Long.BYTES).putLong(mark).array());
    }
    scope().run(() -> requireNonNull(stageContext).write(hop, partition, message, headers));
  }

  /** Of the thread that started the task. */
  private DirectHops hops() {
    return requireNonNull(hops);
  }

  private ProcessorScope scope() {
    return requireNonNull(scope);
  }

  /**
   * A task that is revived after a failed commit keeps its timers, and those of the old stage would
   * write what it remembers over what has been restored.
   */
  @Override
  public void close() {
    share.pacer().settled();
    if (hops != null) {
      hops.stopped(this);
    }
    if (stageContext != null) {
      stageContext.stopTimers();
    }
  }
}
