package io.lowtide.cli;

import static io.lowtide.cli.BookFolder.walk;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class OptimizeTest {
  @TempDir Path path;

  private BookFolder book(long seed, String settings) throws IOException {
    Random random = new Random(seed);
    BookFolder folder = new BookFolder(Files.createTempDirectory(path, "book"));
    int side = seed % 3 == 0 ? -1 : 1;
    for (int i = 0; i < 6; i++) {
      folder.bars(
          "S" + i, walk(random.nextLong(), i == 5 ? 30 : 120), i == 4 ? "" : 100 << (2 * i), 0.001);
      folder.hold("S" + i, (long) side * (i == 2 ? -300 : random.nextInt(100, 3000)));
    }
    return folder.write("lowtide.yaml", "model: {" + settings + "}");
  }

  @ParameterizedTest
  @ValueSource(longs = {1, 2, 3, 4, 5, 6})
  void horizonsThatFollowSizeAreNeverDearerAndTheTradesLeadToTheCapitalPromised(long seed)
      throws IOException {
    BookFolder folder = book(seed, "drift: " + (seed % 2 == 0));
    JsonNode frontier =
        folder.json(
            "optimize",
            "--portfolio",
            "book",
            "--frontier",
            4,
            "--min-weight",
            -0.3,
            "--horizons",
            "size");

    JsonNode size = null;
    for (JsonNode point : frontier.get("points")) {
      Object target = point.get("annualReturn");
      JsonNode held =
          folder
              .json(
                  "optimize",
                  "--portfolio",
                  "book",
                  "--target-return",
                  target,
                  "--min-weight",
                  -0.3)
              .at("/points/0");
      size =
          folder
              .json(
                  "optimize",
                  "--portfolio",
                  "book",
                  "--target-return",
                  target,
                  "--min-weight",
                  -0.3,
                  "--horizons",
                  "size")
              .at("/points/0");
      for (JsonNode found : List.of(point, size)) {
        assertThat(found.get("converged").asBoolean()).isTrue();
        assertThat(found.get("economicCapital").asDouble())
            .isCloseTo(found.get("capitalAtOwnHorizons").asDouble(), withinPercentage(1e-7))
            .isLessThan(held.get("capitalAtOwnHorizons").asDouble() * (1 + 1e-6));
      }
    }

    for (JsonNode trade : size.get("trades")) {
      String symbol = trade.get("symbol").asText();
      folder.rows(
          "fills.csv",
          "ts,id,portfolio,symbol,quantity",
          "2021-01-01T00:00:00Z,%s,book,%s,%s".formatted(symbol, symbol, trade.get("quantity")));
    }
    JsonNode after = folder.json("report").at("/portfolios/0");
    assertThat(after.get("economicCapital").asDouble())
        .isCloseTo(size.get("economicCapital").asDouble(), withinPercentage(1e-6));
    assertThat(after.get("netExposure").asDouble())
        .isCloseTo(frontier.get("netValue").asDouble(), withinPercentage(1e-6));
    assertThat(after.get("annualExpectedReturn").asDouble())
        .isGreaterThan(
            frontier.at("/today/annualReturn").asDouble() * frontier.get("netValue").asDouble());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "symbol,min,max\nS2,-0.6,-0.1\nS3,,0.25\n",
        "\ufeffBounds\r\nMax weight;Ticker;Min weight\r\n-10%;\"S2\";-0,6\r\n\r\n0,25;S3;"
      })
  void aBoundsFileKeepsLongsLongAndShortsShort(String text) throws IOException {
    BookFolder folder = book(1, "");
    Path bounds = Files.writeString(path.resolve("coherent.csv"), text);

    JsonNode found =
        folder.json(
            "optimize",
            "--portfolio",
            "book",
            "--frontier",
            3,
            "--min-weight",
            0.1,
            "--bounds",
            bounds);

    for (JsonNode weights : found.get("points").findValues("weights")) {
      assertThat(weights.get("S2").asDouble()).isBetween(-0.6, -0.1);
      assertThat(weights.get("S3").asDouble()).isBetween(0.1, 0.25);
      assertThat(weights.get("S5").asDouble()).isBetween(0.1, 1.0);
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "--target-return 30 | which allow from",
        "--frontier 3 --max-weight 0.1 | sum to between 0.00000 and 0.600000",
        "--frontier 3 --min-weight 0.5 --max-weight 0.2 | is above the most",
        "--frontier 3 --max-weight NaN | a weight must be from",
        "--target-return NaN | must be a fraction",
        "--frontier 0 | must be from 1",
        "--frontier 2 --target-return 0.1 | either",
        "--frontier 2 --bounds nowhere.csv | nowhere.csv"
      })
  void whatCannotBeSolvedIsRefusedWithItsCause(String options, String cause) throws IOException {
    Cli refused =
        book(1, "").run("optimize", (Object[]) ("--portfolio book " + options).split(" ", -1));

    assertThat(refused.status()).isEqualTo(2);
    assertThat(refused.err()).contains(cause).hasLineCount(1);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "S2,-0,6,1 | bounds.csv:3: a row needs",
        "S2,low,1 | bounds.csv:3: \"low\" is not a weight",
        "S2,0.5,0.2 | bounds.csv:3: the least weight",
        "S1,0,1 | bounds.csv:3: \"S1\" has bounds already",
        "S9,0,1 | S9, which the portfolio does not hold"
      })
  void aBadRowOfBoundsIsNamed(String row, String cause) throws IOException {
    Path bounds = Files.writeString(path.resolve("bounds.csv"), "symbol,min,max\nS1,0,1\n" + row);

    Cli refused =
        book(1, "").run("optimize", "--portfolio", "book", "--frontier", 2, "--bounds", bounds);

    assertThat(refused.status()).isEqualTo(2);
    assertThat(refused.err()).contains(cause);
  }

  @Test
  void aBookWhosePricesNeverMoveHasAFrontierOfOnePoint() {
    BookFolder book = new BookFolder(path);
    for (String symbol : List.of("A", "B")) {
      book.bars(symbol, BookFolder.flat(300), 1e6, 0.001).hold(symbol, 100);
    }
    assertThat(book.json("optimize", "--portfolio", "book", "--frontier", 5).get("points"))
        .hasSize(1);
  }
}
