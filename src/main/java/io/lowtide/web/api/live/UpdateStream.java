package io.lowtide.web.api.live;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.javalin.http.HttpStatus;
import io.lowtide.config.Scope;
import io.lowtide.web.access.Refusal;
import io.lowtide.web.api.routing.Request;
import io.lowtide.web.view.Overview;
import io.lowtide.web.view.ScopedView;
import java.io.IOException;
import java.io.OutputStream;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;

/**
 * Server-sent updates. One is made each second, for all streams with the same rights, and only
 * while someone listens. Nothing is queued: a slow reader holds up its own thread and misses
 * updates.
 */
public final class UpdateStream implements AutoCloseable {
  static final int MOST_STREAMS = 100;

  private static final long PERIOD_MILLIS = 1_000;

  private final Semaphore places = new Semaphore(MOST_STREAMS);
  private final CountDownLatch closing = new CountDownLatch(1);
  private final Map<Scope, byte[]> updates = new HashMap<>();
  private long period;

  public void follow(Request request) {
    if (!places.tryAcquire()) {
      throw new Refusal(
          HttpStatus.TOO_MANY_REQUESTS,
          "this instance already serves its limit of " + MOST_STREAMS + " streams");
    }
    try {
      request.http().contentType("text/event-stream").header("X-Accel-Buffering", "no");
      OutputStream out = request.http().res().getOutputStream();
      do {
        out.write(current(request.visible()));
        out.flush();
      } while (!closing.await(
              PERIOD_MILLIS - System.currentTimeMillis() % PERIOD_MILLIS, TimeUnit.MILLISECONDS)
          && !request.caller().hasExpired());
    } catch (IOException gone) {
      // The reader has left, or has read nothing for as long as a connection may be idle.
    } catch (InterruptedException stopping) {
      Thread.currentThread().interrupt();
    } finally {
      places.release();
    }
  }

  private synchronized byte[] current(ScopedView visible) {
    long now = System.currentTimeMillis() / PERIOD_MILLIS;
    if (now != period) {
      period = now;
      updates.clear();
    }
    return updates.computeIfAbsent(
        visible.scope(), first -> ("data: " + Overview.of(visible) + "\n\n").getBytes(UTF_8));
  }

  @Override
  public void close() {
    closing.countDown();
  }
}
