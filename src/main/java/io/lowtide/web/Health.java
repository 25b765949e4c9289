package io.lowtide.web;

/** How the instance behind the routes is doing. */
public interface Health {
  /** False only if restarting the process would help. A long restore is live. */
  boolean isLive();

  /** Whether it is processing records. */
  boolean isReady();

  /** Whether the view holds all that had been published when the instance started. */
  boolean hasFigures();
}
