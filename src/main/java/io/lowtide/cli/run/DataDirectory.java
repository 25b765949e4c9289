package io.lowtide.cli.run;

import io.lowtide.engine.OperatingException;
import io.lowtide.storage.StoredFormat;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.Comparator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Where an instance keeps its state stores, and the embedded broker its topics. */
public final class DataDirectory implements AutoCloseable {
  private static final String VERSION_FILE = "format-version";

  private final Path root;
  private final boolean temporary;
  private final FileChannel lock;

  private DataDirectory(Path root, boolean temporary) throws IOException {
    this.root = root;
    this.temporary = temporary;
    Files.createDirectories(root);
    Path version = root.resolve(VERSION_FILE);
    String found = Files.exists(version) ? Files.readString(version).strip() : "1";
    if (IntStream.rangeClosed(1, StoredFormat.VERSION)
        .mapToObj(Integer::toString)
        .noneMatch(found::equals)) {
      throw new OperatingException(
          "%s has format version %s, but this release knows only versions up to %d; run the release that wrote it"
              .formatted(root, found, StoredFormat.VERSION),
          null);
    }
    lock =
        FileChannel.open(root.resolve("lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
    if (!tryLock()) {
      lock.close();
      throw new OperatingException(
          root + " is in use by another engine; stop that one, or pass another --data-dir", null);
    }
    if (!Files.exists(version)) {
      raiseVersion();
    }
  }

  /**
   * Call once the engine has accepted the state, so that a refused start leaves it to the old
   * release.
   */
  void raiseVersion() {
    try {
      Path whole =
          Files.writeString(root.resolve(VERSION_FILE + ".new"), StoredFormat.VERSION + "\n");
      Files.move(whole, root.resolve(VERSION_FILE), StandardCopyOption.ATOMIC_MOVE);
    } catch (IOException failure) {
      throw new OperatingException("cannot use the data directory: " + failure, failure);
    }
  }

  /**
   * @param root null for a temporary one, which is deleted when it is closed
   */
  public static DataDirectory open(@Nullable Path root) {
    try {
      return root == null
          ? new DataDirectory(Files.createTempDirectory("lowtide-"), true)
          : new DataDirectory(root.toAbsolutePath(), false);
    } catch (IOException failure) {
      throw new OperatingException("cannot use the data directory: " + failure, failure);
    }
  }

  Path broker() {
    return root.resolve("kafka");
  }

  Path history() {
    return root.resolve("history");
  }

  public Path state() {
    return root.resolve("state");
  }

  private boolean tryLock() throws IOException {
    try {
      return lock.tryLock() != null;
    } catch (OverlappingFileLockException heldInThisProcess) {
      return false;
    }
  }

  @Override
  public void close() throws IOException {
    lock.close();
    if (temporary) {
      try (Stream<Path> tree = Files.walk(root)) {
        for (Path path : tree.sorted(Comparator.reverseOrder()).toList()) {
          Files.deleteIfExists(path);
        }
      }
    }
  }
}
