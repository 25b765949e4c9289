package io.lowtide.bench.streaming;

import io.lowtide.bench.harness.LinuxProc;
import io.lowtide.bench.harness.Measurement;
import io.lowtide.bench.harness.Waits;

/** Processor time that a virtual machine's host gave to others. Much of it spoils a run's tails. */
final class StolenTime {
  private final long start = System.nanoTime();
  private final double atStart = LinuxProc.stolenSeconds();

  Measurement sinceStart() {
    return new Measurement(
        "stolenProcessorVsAllCores",
        (LinuxProc.stolenSeconds() - atStart) / Waits.secondsSince(start),
        Runtime.getRuntime().availableProcessors(),
        "cores");
  }
}
