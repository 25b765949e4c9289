package io.lowtide.storage.history;

import io.lowtide.market.Nanos;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Supplier;

/**
 * Sends what stored times share, and remembers what it has sent so that it seldom does so twice.
 */
public final class SharedContents {
  /** Well within the topic's retention, so that a reader that starts late soon has everything. */
  private static final long REMEMBERED = 2 * Nanos.DAY;

  private static final int DIGEST_BYTES = 16;

  private record Sent(Object value, List<String> digests) {}

  private final Consumer<HistoryRecord> out;
  private final Map<String, Sent> byName = new HashMap<>();
  private long time = Nanos.NONE;

  // The market's time and the wall clock when it began to remember.
  private long firstTime;
  private long firstWallClock;

  public SharedContents(Consumer<HistoryRecord> out) {
    this.out = out;
  }

  /** Call before each stored time. */
  public void reach(long storedTime, long wallClock) {
    time = storedTime;
    if (Math.abs(time - firstTime) > HistoryRecord.Shared.DAYS_IN_USE * Nanos.DAY / 2
        || wallClock - firstWallClock > REMEMBERED) {
      byName.clear();
      firstTime = time;
      firstWallClock = wallClock;
    }
  }

  /** Returns its digest. */
  private String send(byte[] content) {
    String digest = digestOf(content);
    out.accept(new HistoryRecord.Shared(digest, time, content));
    return digest;
  }

  /** Returns the digests of a value's pages, which it makes only if the name had another value. */
  List<String> sendOnce(String name, Object value, Supplier<List<byte[]>> pages) {
    Sent sent = byName.get(name);
    if (sent == null || !sent.value().equals(value)) {
      sent = new Sent(value, pages.get().stream().map(this::send).toList());
      byName.put(name, sent);
    }
    return sent.digests();
  }

  private static String digestOf(byte[] content) {
    try {
      byte[] digest = MessageDigest.getInstance("SHA-256").digest(content);
      return HexFormat.of().formatHex(digest, 0, DIGEST_BYTES);
    } catch (NoSuchAlgorithmException e) {
      throw new AssertionError("every JVM has SHA-256", e);
    }
  }
}
