package io.lowtide.history;

import com.zaxxer.hikari.HikariDataSource;
import io.lowtide.config.HistorySettings;
import io.lowtide.engine.OperatingException;
import java.io.File;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.flywaydb.core.Flyway;
import org.flywaydb.core.api.FlywayException;
import org.jspecify.annotations.Nullable;

/** The connections to H2 or PostgreSQL. Nothing connects before {@link #open}. */
final class Database implements AutoCloseable {
  /** The embedded database shares its disk with the engine's state, and leaves it this much. */
  private static final long BYTES_LEFT_FREE = 512L << 20;

  interface Work<T> {
    T in(Sql sql) throws SQLException;
  }

  private final HikariDataSource pool = new HikariDataSource();
  private final @Nullable File folder;
  private final CompletableFuture<Boolean> firstTry = new CompletableFuture<>();
  private volatile boolean open;

  /**
   * @param embedded the folder of the embedded database
   */
  Database(HistorySettings settings, Path embedded) {
    pool.setPoolName("lowtide-history");
    pool.setAutoCommit(false);
    pool.setMinimumIdle(1);
    pool.setMaximumPoolSize(4);
    pool.setConnectionTimeout(3_000);
    pool.setValidationTimeout(1_000);
    if (settings.url() == null) {
      folder = embedded.toFile();
      // Without "retry:", one interrupted thread would close the file for all.
      pool.setJdbcUrl(
          "jdbc:h2:retry:"
              + embedded.toAbsolutePath().resolve("lowtide")
              + ";COMPRESS=TRUE;DB_CLOSE_ON_EXIT=FALSE;TRACE_LEVEL_FILE=0");
    } else {
      folder = null;
      pool.setJdbcUrl(settings.url());
      pool.setUsername(settings.username());
      pool.setPassword(settings.password());
      pool.addDataSourceProperty("ApplicationName", "lowtide");
      pool.addDataSourceProperty("socketTimeout", "60");
      pool.addDataSourceProperty("logServerErrorDetail", "false");
      // An instance that is paused inside a transaction must not keep the others from writing.
      pool.setConnectionInitSql("set idle_in_transaction_session_timeout = '30s'");
      pool.setIsolateInternalQueries(true);
    }
  }

  /** Makes or upgrades the tables. Call it again if it fails. */
  synchronized void open() {
    if (open) {
      return;
    }
    if (folder != null && folder.getAbsolutePath().contains(";")) {
      throw new OperatingException("H2 cannot use a data directory with ; in its path", null);
    }
    try {
      Flyway.configure()
          .dataSource(pool)
          .locations("classpath:io/lowtide/history/migrations")
          .failOnMissingLocations(true)
          // By default it would accept the tables of a later release.
          .ignoreMigrationPatterns(new String[0])
          .load()
          .migrate();
      open = true;
    } catch (FlywayException failure) {
      throw unavailable(failure);
    } finally {
      firstTry.complete(true);
    }
  }

  /** One transaction. */
  <T> T transact(Work<T> work) {
    if (!open) {
      // Just after a start, a short wait is a better answer than a refusal.
      firstTry.copy().completeOnTimeout(false, 15, TimeUnit.SECONDS).join();
    }
    if (!open) {
      throw unavailable(null);
    }
    // The pool rolls back what is not committed.
    try (Connection connection = pool.getConnection()) {
      T result = work.in(new Sql(connection));
      connection.commit();
      return result;
    } catch (SQLException failure) {
      throw unavailable(failure);
    }
  }

  void requireRoom() {
    if (folder != null && folder.getUsableSpace() < BYTES_LEFT_FREE) {
      throw new OperatingException(
          "the data directory's disk has under " + (BYTES_LEFT_FREE >> 20) + " MiB free", null);
    }
  }

  /** The cause may quote any portfolio's rows, so it is for the log and not for a caller. */
  static OperatingException unavailable(@Nullable Exception cause) {
    return new OperatingException("history's database is not answering", cause);
  }

  @Override
  public void close() {
    pool.close();
  }
}
