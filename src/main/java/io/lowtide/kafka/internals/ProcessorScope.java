package io.lowtide.kafka.internals;

import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.internals.InternalProcessorContext;
import org.apache.kafka.streams.processor.internals.ProcessorNode;
import org.apache.kafka.streams.processor.internals.ProcessorRecordContext;

/** Lets a processor send and store when Kafka Streams has given it neither a record nor a timer. */
public final class ProcessorScope {
  private final InternalProcessorContext<?, ?> context;
  private final ProcessorNode<?, ?, ?, ?> node;

  /** Call from a processor's {@code init}. */
  public ProcessorScope(ProcessorContext<?, ?> publicContext) {
    context = (InternalProcessorContext<?, ?>) publicContext;
    node = context.currentNode();
  }

  /** A task's clock stands still between its own records and timers. */
  public void takeTimeOf(ProcessorScope other) {
    context.setSystemTimeMs(
        Math.max(context.currentSystemTimeMs(), other.context.currentSystemTimeMs()));
  }

  public void run(Runnable action) {
    ProcessorNode<?, ?, ?, ?> nodeBefore = context.currentNode();
    ProcessorRecordContext recordBefore = context.recordContext();
    context.setCurrentNode(node);
    context.setRecordContext(
        new ProcessorRecordContext(
            context.currentSystemTimeMs(), -1, -1, null, new RecordHeaders()));
    try {
      action.run();
    } finally {
      context.setCurrentNode(nodeBefore);
      context.setRecordContext(recordBefore);
    }
  }
}
