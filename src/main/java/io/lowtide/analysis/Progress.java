package io.lowtide.analysis;

/** Told how far a long calculation has come, possibly from several threads. */
public interface Progress {
  Progress NONE = (done, total) -> {};

  /** The total may grow as more is learnt of the data. */
  void at(long done, long total);
}
