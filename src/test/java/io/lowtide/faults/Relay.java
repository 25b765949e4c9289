package io.lowtide.faults;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.time.Duration;
import org.apache.kafka.common.utils.Utils;

/**
 * Passes TCP connections on to another port on loopback. While it is cut nothing passes and neither
 * side is told; what was sent meanwhile arrives once it is mended, however late that is.
 */
final class Relay implements AutoCloseable {
  private static final InetAddress LOOPBACK = InetAddress.getLoopbackAddress();

  final int port = Ports.free();
  final int target = Ports.free();
  private final ServerSocket listener;
  private volatile boolean cut;
  private volatile Duration delay = Duration.ZERO;

  Relay() {
    try {
      listener = new ServerSocket(port, 200, LOOPBACK);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    inBackground(this::accept);
  }

  void cut() {
    cut = true;
  }

  /** Each way, by at least this. */
  void slow(Duration by) {
    delay = by;
  }

  void mend() {
    cut = false;
    delay = Duration.ZERO;
  }

  private void accept() {
    try {
      while (true) {
        Socket client = listener.accept();
        inBackground(() -> serve(client));
      }
    } catch (IOException closed) {
      // The way out.
    }
  }

  private void serve(Socket client) {
    try (client;
        Socket server = new Socket(LOOPBACK, target)) {
      inBackground(() -> pass(server, client));
      pass(client, server);
    } catch (IOException down) {
      // The client sees its connection end.
    }
  }

  private void pass(Socket from, Socket to) {
    byte[] buffer = new byte[1 << 18];
    try {
      to.setTcpNoDelay(true);
      InputStream in = from.getInputStream();
      while (true) {
        int count = in.read(buffer);
        Script.sleep(delay);
        while (cut) {
          Script.sleep(Duration.ofMillis(50));
        }
        if (count < 0) {
          break;
        }
        to.getOutputStream().write(buffer, 0, count);
      }
    } catch (IOException ended) {
      // The other side is told below.
    }
    Utils.closeQuietly(to, "a relayed connection");
  }

  private static void inBackground(Runnable work) {
    Thread thread = new Thread(work, "relay");
    thread.setDaemon(true);
    thread.start();
  }

  @Override
  public void close() {
    mend();
    Utils.closeQuietly(listener, "a relay");
  }
}
