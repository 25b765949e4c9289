package io.lowtide.history;

import io.lowtide.config.Config;
import io.lowtide.engine.BadInputException;
import io.lowtide.engine.OperatingException;
import java.nio.file.Path;

/**
 * The past of one installation. Any read throws an {@link OperatingException} while the database is
 * down, or has not been opened by the writer.
 */
public final class History implements AutoCloseable {
  private final Database database;
  private final HistoryWriter writer;

  /**
   * Connects to nothing yet.
   *
   * @param folder for the embedded database
   */
  public History(Config config, Path folder) {
    database = new Database(config.history(), folder);
    writer = new HistoryWriter(database, config);
  }

  /** For whoever asks for history where there is none. */
  public static BadInputException switchedOff() {
    return new BadInputException("history is switched off, by history.enabled");
  }

  public HistoryWriter writer() {
    return writer;
  }

  public Figures figures() {
    return new Figures(database);
  }

  public StoredTimes storedTimes() {
    return new StoredTimes(database);
  }

  public StoredStates states() {
    return new StoredStates(database);
  }

  public Backtests backtests() {
    return new Backtests(database);
  }

  public Trail trail() {
    return new Trail(database);
  }

  @Override
  public void close() {
    database.close();
  }
}
