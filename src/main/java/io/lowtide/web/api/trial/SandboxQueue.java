package io.lowtide.web.api.trial;

import io.javalin.http.HttpStatus;
import io.lowtide.analysis.whatif.ProposedTrade;
import io.lowtide.analysis.whatif.PublishedState;
import io.lowtide.analysis.whatif.Sandbox;
import io.lowtide.web.access.Refusal;
import io.lowtide.web.api.routing.Backend;
import io.lowtide.web.view.PublishedLimits;
import io.lowtide.web.view.ReadModel;
import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;

/**
 * Runs what-if requests one at a time, since each takes memory and a core. A request's sandbox
 * holds what has been published when its turn comes.
 */
public final class SandboxQueue {
  interface Trial<T> {
    /**
     * @param reserved what open orders hold
     */
    T run(Sandbox sandbox, List<ProposedTrade> reserved);
  }

  private static final int MOST_WAITING = 16;
  private static final Duration LONGEST_WAIT = Duration.ofSeconds(20);
  private static final Duration LONGEST_SEARCH = Duration.ofSeconds(10);

  private final ReadModel view;
  private final Backend backend;
  private final Semaphore places = new Semaphore(MOST_WAITING);
  private final Semaphore turn = new Semaphore(1, true);

  public SandboxQueue(ReadModel view, Backend backend) {
    this.view = view;
    this.backend = backend;
  }

  /** Refuses a request while the figures may be out of date, since someone will trade on it. */
  void requireCurrent() {
    String doubt = view.doubt();
    if (doubt != null) {
      throw new Refusal(HttpStatus.SERVICE_UNAVAILABLE, doubt);
    }
  }

  <T> T use(Supplier<Collection<String>> portfolios, Trial<T> trial) {
    return inTurn(
        () -> {
          PublishedState published = published();
          long began = System.nanoTime();
          List<ProposedTrade> reserved =
              backend.reservations().at(view.heartbeats().wallClock()).trades(null);
          Sandbox sandbox = published.copy(portfolios.get(), new PublishedLimits(view));
          sandbox.searchWhile(() -> System.nanoTime() - began < LONGEST_SEARCH.toNanos());
          return trial.run(sandbox, reserved);
        });
  }

  /** Refused unless it is current and whole. */
  public PublishedState published() {
    requireCurrent();
    PublishedState published = backend.published();
    if (!published.hasAllHoldings(view.config().topics().partitions())) {
      throw new Refusal(HttpStatus.SERVICE_UNAVAILABLE, PreTradeRoutes.NO_HOLDINGS_YET);
    }
    return published;
  }

  public <T> T inTurn(Supplier<T> work) {
    awaitTurn();
    try {
      return work.get();
    } finally {
      turn.release();
    }
  }

  private void awaitTurn() {
    if (!places.tryAcquire()) {
      throw new Refusal(
          HttpStatus.TOO_MANY_REQUESTS,
          "this instance already has " + MOST_WAITING + " such trials waiting");
    }
    try {
      if (!turn.tryAcquire(LONGEST_WAIT.toSeconds(), TimeUnit.SECONDS)) {
        throw new Refusal(
            HttpStatus.TOO_MANY_REQUESTS,
            "this instance has been busy with other trials for " + LONGEST_WAIT.toSeconds() + " s");
      }
    } catch (InterruptedException stopping) {
      Thread.currentThread().interrupt();
      throw new Refusal(HttpStatus.SERVICE_UNAVAILABLE, "this instance is stopping");
    } finally {
      places.release();
    }
  }
}
