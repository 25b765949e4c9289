package io.lowtide.history;

import io.lowtide.Program;
import io.lowtide.Programs;
import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;

/** A PostgreSQL server of the test's own, on loopback. It skips the test if there is no program. */
public final class Postgres implements AutoCloseable {
  public static final String PASSWORD = "a-password-for-tests";

  private final Path programs = programs();
  private final Path folder;
  private final int port;
  private int databases;
  private boolean running;

  public Postgres() {
    try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      port = free.getLocalPort();
      // Not a test's own folder, which the server's user could not enter.
      folder = Files.createTempDirectory("lowtide-postgres-");
      Files.setPosixFilePermissions(folder, PosixFilePermissions.fromString("rwxrwxrwx"));
      Files.writeString(folder.resolve("password"), PASSWORD);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    run(
        "initdb",
        "-U",
        "lowtide",
        "--pwfile=password",
        "-A",
        "scram-sha-256",
        "-E",
        "UTF8",
        "--no-locale",
        "--no-sync");
    start();
  }

  /** Debian keeps the server's programs off the PATH. */
  private static Path programs() {
    File[] versions =
        new File("/usr/lib/postgresql").listFiles(each -> new File(each, "bin/initdb").exists());
    return versions == null || versions.length == 0
        ? Programs.find("initdb").getParent()
        : Arrays.stream(versions)
            .max(Comparator.naturalOrder())
            .orElseThrow()
            .toPath()
            .resolve("bin");
  }

  public void start() {
    run("pg_ctl", "start", "-l", "log", "-o", "-h 127.0.0.1 -k '' -c fsync=off -p " + port);
    running = true;
  }

  /** As a crash would. */
  public void stop() {
    run("pg_ctl", "stop", "-m", "immediate");
    running = false;
  }

  /** Makes an empty database, and returns its address. */
  public String newDatabase() {
    String name = "history" + ++databases;
    execute("create database " + name);
    return url(name);
  }

  /** The settings of history in that database. */
  public static Map<String, String> environment(String url) {
    return Map.of(
        "LOWTIDE_HISTORY_URL",
        url,
        "LOWTIDE_HISTORY_USERNAME",
        "lowtide",
        "LOWTIDE_HISTORY_PASSWORD",
        PASSWORD);
  }

  public static Connection connect(String url) throws SQLException {
    return DriverManager.getConnection(url, "lowtide", PASSWORD);
  }

  private void execute(String command) {
    try (Connection connection = connect(url("postgres"));
        Statement statement = connection.createStatement()) {
      statement.execute(command);
    } catch (SQLException e) {
      throw new IllegalStateException(e);
    }
  }

  private String url(String database) {
    return "jdbc:postgresql://127.0.0.1:" + port + "/" + database;
  }

  /** The server refuses to run as root. */
  private void run(String program, String... args) {
    List<String> command = new ArrayList<>();
    if (System.getProperty("user.name").equals("root")) {
      command.addAll(
          List.of(
              Programs.find("setpriv").toString(),
              "--reuid=postgres",
              "--regid=postgres",
              "--clear-groups"));
    }
    command.addAll(List.of(programs.resolve(program).toString(), "-D", "data"));
    command.addAll(List.of(args));
    new Program(folder, Map.of(), command).output();
  }

  @Override
  public void close() {
    if (running) {
      stop();
    }
    org.assertj.core.util.Files.delete(folder.toFile());
  }
}
