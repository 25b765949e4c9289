package io.lowtide.web.api.routing;

import io.javalin.http.Context;
import io.javalin.http.HttpStatus;
import io.lowtide.web.access.Refusal;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.time.Duration;
import java.util.concurrent.Semaphore;
import org.eclipse.jetty.ee10.servlet.ServletContextRequest;
import org.eclipse.jetty.io.EndPoint;

/** Reads bodies within limits of size, time and number, since each holds a thread meanwhile. */
final class BodyReader {
  static final int MOST_BYTES = 64 << 10;
  private static final int MOST_AT_ONCE = 32;
  private static final Duration LONGEST = Duration.ofSeconds(5);

  private final Semaphore places = new Semaphore(MOST_AT_ONCE);

  byte[] read(Context http, int mostBytes) {
    if (!places.tryAcquire()) {
      throw new Refusal(
          HttpStatus.TOO_MANY_REQUESTS,
          "this instance is already waiting for " + MOST_AT_ONCE + " bodies");
    }
    EndPoint line =
        ServletContextRequest.getServletContextRequest(http.req())
            .getConnectionMetaData()
            .getConnection()
            .getEndPoint();
    long usualTimeout = line.getIdleTimeout();
    long deadline = System.nanoTime() + LONGEST.toNanos();
    try {
      InputStream in = http.req().getInputStream();
      ByteArrayOutputStream body = new ByteArrayOutputStream();
      byte[] part = new byte[4096];
      for (int count = 0; count >= 0; count = in.read(part)) {
        body.write(part, 0, count);
        if (body.size() > mostBytes) {
          throw new Refusal(
              HttpStatus.CONTENT_TOO_LARGE,
              "body is larger than the limit of " + (mostBytes >> 10) + " KiB");
        }
        long millisLeft = Duration.ofNanos(deadline - System.nanoTime()).toMillis();
        if (millisLeft <= 0) {
          throw late();
        }
        line.setIdleTimeout(millisLeft);
      }
      return body.toByteArray();
    } catch (IOException stalledOrCutOff) {
      throw late();
    } finally {
      line.setIdleTimeout(usualTimeout);
      places.release();
    }
  }

  private static Refusal late() {
    return new Refusal(
        HttpStatus.REQUEST_TIMEOUT,
        "body did not arrive whole within " + LONGEST.toSeconds() + " s");
  }
}
