package io.lowtide.cli;

import static io.lowtide.cli.BookFolder.FIRST_DAY;
import static io.lowtide.cli.BookFolder.walk;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.lowtide.Json;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class BacktestTest {
  @TempDir Path path;

  private BookFolder folder(String name) throws IOException {
    return new BookFolder(Files.createDirectory(path.resolve(name)));
  }

  @Test
  void aLossIsTheFallInValueAndHalfTheSpreadIsPaidOnTheClose() throws IOException {
    double[] closes = BookFolder.flat(253);
    closes[252] = 80;
    BookFolder folder = folder("a").bars("A", closes, "", 0.01).hold("A", 10);

    JsonNode backtest = folder.json("backtest", "--portfolio", "book");

    JsonNode expected =
        Json.parse(
            """
            [{"date": "2020-09-08", "loss": 0, "liquidationLoss": 5},
             {"date": "2020-09-09", "loss": 200, "liquidationLoss": 204}]""");
    assertThat(Json.differences(expected, backtest.get("series"))).isEmpty();
    JsonNode var =
        Json.parse(
            "{\"measure\":\"var\",\"days\":2,\"exceptions\":1,\"meanExcess\":83.682606,\"zone\":null}");
    assertThat(Json.differences(var, backtest.at("/models/0"))).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(strings = {"ewma", "garch-m"})
  void eachForecastIsTheReportOfThatMorningWithTicksAndForeignMarkets(String volatility)
      throws IOException {
    BookFolder folder = folder("a").bars("A", walk(1, 256), 5000, 0.002).hold("A", 3000);
    folder.bars("B", walk(2, 262), 9000, "").hold("B", -2000).bars("JPYUSD", walk(3, 262), "", "");
    folder.write("instruments.csv", "symbol,currency,timeZone", "B,JPY,Asia/Tokyo");
    folder.write(
        "lowtide.yaml",
        "session: {timeZone: America/New_York}",
        "model: {volatility: " + volatility + "}");
    for (int day = 254; day < 262; day++) {
      String date = FIRST_DAY.plusDays(day).toString();
      folder.rows(
          "quotes.csv",
          "ts,symbol,bid,ask",
          date + "T00:00:00,A,99,100",
          date + "T15:00:00,A,100," + (101 + day % 3));
    }

    JsonNode series = folder.json("backtest", "--portfolio", "book").get("series");

    assertThat(series).hasSize(11);
    for (JsonNode day : series) {
      JsonNode report = folder.json("report", "--at", day.get("date").asText());
      assertThat(Json.differences(day.get("forecasts"), report.at("/portfolios/0"))).isEmpty();
    }
  }

  @Test
  void changingLaterDataChangesNoEarlierForecast() throws IOException {
    double[] closes = walk(1, 300);
    JsonNode before =
        folder("a")
            .bars("A", closes, 5000, 0.002)
            .hold("A", 3000)
            .json("backtest", "--portfolio", "book");
    Arrays.fill(closes, 271, 300, 40);
    JsonNode after =
        folder("b")
            .bars("A", closes, 5000, 0.002)
            .hold("A", 3000)
            .json("backtest", "--portfolio", "book");

    assertThat(after.findValues("forecasts").subList(0, 21))
        .isEqualTo(before.findValues("forecasts").subList(0, 21));
    assertThat(after.at("/series/20/loss")).isNotEqualTo(before.at("/series/20/loss"));
    assertThat(after.at("/series/21/forecasts")).isNotEqualTo(before.at("/series/21/forecasts"));
  }

  @Test
  void whatCannotBeTestedIsRefusedWithItsCause() throws IOException {
    BookFolder brief = folder("a").bars("A", walk(1, 251), "", "").hold("A", 1);
    BookFolder unpriced = folder("b").bars("A", walk(1, 260), "", "").hold("A", 1).hold("GHOST", 1);

    assertThat(brief.run("backtest", "--portfolio", "book").err())
        .contains("more than 250 days", "have 250");
    assertThat(brief.run("backtest", "--portfolio", "boook").err())
        .contains("no portfolio", "book");
    assertThat(unpriced.run("backtest", "--portfolio", "book").err()).contains("no price", "GHOST");
    assertThat(unpriced.run("backtest", "--portfolio", "book").status()).isEqualTo(2);
  }
}
