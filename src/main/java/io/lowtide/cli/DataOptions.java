package io.lowtide.cli;

import io.lowtide.analysis.BadInputException;
import io.lowtide.analysis.DataSet;
import io.lowtide.config.Config;
import io.lowtide.config.ConfigLoader;
import io.lowtide.files.FileDataSet;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The options of every command that reads files. */
final class DataOptions {
  @Parameters(
      index = "0",
      arity = "0..1",
      paramLabel = "DIR|FILE",
      description = "A data set, or one file of it.")
  private @Nullable Path path;

  @Option(
      names = "--config",
      paramLabel = "FILE",
      description = "Default: DIR/lowtide.yaml, if it is there.")
  private @Nullable Path configFile;

  /** Whether any data was named. */
  boolean isGiven() {
    return path != null;
  }

  Config config() {
    Path beside = path == null ? null : path.resolve("lowtide.yaml");
    return ConfigLoader.load(
        configFile == null && beside != null && Files.exists(beside) ? beside : configFile,
        System.getenv());
  }

  DataSet open() {
    if (path == null) {
      throw new BadInputException("name a folder or a file to read");
    }
    return new FileDataSet(path, config());
  }
}
