package io.lowtide.kafka.topology;

import io.lowtide.config.Config;
import io.lowtide.engine.Host;
import io.lowtide.kafka.internals.CommitPacer;
import io.lowtide.records.wire.WireFormats;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import java.util.concurrent.ForkJoinPool;

/** What the processors of one process have in common. */
public final class ProcessShare {
  private final Config config;
  private final MeterRegistry meters;
  private final WireFormats formats;

  // Given the pool itself on two cores, a CompletableFuture starts a thread for every task.
  @SuppressWarnings("UnnecessaryMethodReference")
  private final Host host = new Host(ForkJoinPool.commonPool()::execute, System::nanoTime);

  @SuppressWarnings("ThreadLocalUsage") // Each topology has its own threads.
  private final ThreadLocal<CommitPacer> pacers =
      ThreadLocal.withInitial(
          () -> new CommitPacer(host::isBusy, host::markPressed, System::nanoTime));

  @SuppressWarnings("ThreadLocalUsage")
  private final ThreadLocal<DirectHops> hops;

  public ProcessShare(Config config, MeterRegistry meters) {
    hops = ThreadLocal.withInitial(() -> new DirectHops(config.topics().partitions()));
    this.config = config;
    this.meters = meters;
    formats = new WireFormats(config.registry());
    Gauge.builder("lowtide.registry.waiting", () -> formats.isWaiting() ? 1 : 0)
        .description("1 while input waits for the schema registry")
        .register(meters);
  }

  public WireFormats formats() {
    return formats;
  }

  /** The calling thread's. */
  public CommitPacer pacer() {
    return pacers.get();
  }

  /** The calling thread's. */
  public DirectHops hops() {
    return hops.get();
  }

  Config config() {
    return config;
  }

  MeterRegistry meters() {
    return meters;
  }

  public Host host() {
    return host;
  }
}
