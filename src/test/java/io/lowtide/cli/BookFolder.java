package io.lowtide.cli;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A data set that a test writes, of simulated or stated prices. Days begin on 1 January 2020. */
record BookFolder(Path path) {
  static final LocalDate FIRST_DAY = LocalDate.of(2020, 1, 1);

  BookFolder write(String file, String... lines) {
    try {
      Files.write(
          path.resolve(file), List.of(lines), StandardOpenOption.CREATE, StandardOpenOption.APPEND);
      return this;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  BookFolder rows(String file, String header, String... rows) {
    return (Files.exists(path.resolve(file)) ? this : write(file, header)).write(file, rows);
  }

  /** A bar for each close; the volume and the spread may be empty. */
  BookFolder bars(String symbol, double[] closes, Object volume, Object spread) {
    return rows(
        "bars.csv",
        "symbol,date,close,volume,spread",
        IntStream.range(0, closes.length)
            .mapToObj(
                day ->
                    "%s,%s,%s,%s,%s"
                        .formatted(symbol, FIRST_DAY.plusDays(day), closes[day], volume, spread))
            .toArray(String[]::new));
  }

  BookFolder hold(String symbol, long quantity) {
    return rows(
        "positions.csv",
        "ts,portfolio,symbol,quantity",
        "2019-12-31T00:00:00Z,book," + symbol + "," + quantity);
  }

  Cli run(String command, Object... options) {
    return Cli.run(Stream.concat(Stream.of(command, path), Stream.of(options)).toArray());
  }

  JsonNode json(String command, Object... options) {
    return run(command, Stream.concat(Stream.of(options), Stream.of("--format", "json")).toArray())
        .json();
  }

  /** Closes that end at 100, with volatility that clusters. */
  static double[] walk(long seed, int days) {
    Random random = new Random(seed);
    double[] closes = new double[days];
    double variance = 1e-4;
    closes[0] = 1;
    for (int day = 1; day < days; day++) {
      double shock = Math.sqrt(variance) * random.nextGaussian();
      closes[day] = closes[day - 1] * Math.exp(3e-4 + shock);
      variance = 1e-5 + 0.15 * shock * shock + 0.75 * variance;
    }
    return Arrays.stream(closes).map(close -> 100 * (close / closes[days - 1])).toArray();
  }

  static double[] flat(int days) {
    return IntStream.range(0, days).mapToDouble(day -> 100).toArray();
  }
}
