package io.lowtide.records.output;

import static io.lowtide.records.output.JsonRecords.number;

import com.fasterxml.jackson.core.JsonGenerator;
import io.lowtide.analysis.Allocation;
import io.lowtide.analysis.Backtest;
import io.lowtide.analysis.BacktestScore;
import io.lowtide.analysis.Optimisation;
import io.lowtide.analysis.Statistics;
import io.lowtide.math.GarchFit;
import io.lowtide.math.Moments;
import io.lowtide.measures.Measure;
import java.io.IOException;
import java.time.LocalDate;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** The JSON of {@code stats}, {@code backtest} and {@code optimize}. */
public final class AnalysisJson {
  private AnalysisJson() {}

  public static JsonRecords.Body statistics(Statistics statistics) {
    List<Statistics.Row> rows = statistics.instruments();
    return json -> {
      json.writeArrayFieldStart("instruments");
      for (Statistics.Row row : rows) {
        instrument(json, row);
      }
      json.writeEndArray();
      json.writeObjectFieldStart("correlations");
      for (int i = 0; i < rows.size(); i++) {
        json.writeObjectFieldStart(rows.get(i).symbol());
        for (int j = 0; j < rows.size(); j++) {
          number(json, rows.get(j).symbol(), statistics.correlations()[i][j]);
        }
        json.writeEndObject();
      }
      json.writeEndObject();
    };
  }

  private static void instrument(JsonGenerator json, Statistics.Row row) throws IOException {
    Moments moments = row.moments();
    json.writeStartObject();
    json.writeStringField("symbol", row.symbol());
    json.writeStringField("series", row.isYield() ? "yieldChange" : "logReturn");
    texts(json, "flags", row.flags());
    json.writeNumberField("count", moments.count());
    number(json, "mean", moments.mean());
    number(json, "sd", moments.sampleSd());
    number(json, "worstLoss", row.worstLoss());
    number(json, "bestGain", row.bestGain());
    number(json, "skewness", moments.skewness());
    number(json, "excessKurtosis", moments.excessKurtosis());
    number(json, "jarqueBera", moments.jarqueBera().statistic());
    number(json, "jarqueBeraP", moments.jarqueBera().p());
    number(json, "beta", row.beta());
    fit(json, "garch", row.garch());
    fit(json, "garchM", row.garchM());
    json.writeEndObject();
  }

  private static void fit(JsonGenerator json, String name, @Nullable GarchFit fit)
      throws IOException {
    if (fit == null) {
      json.writeNullField(name);
      return;
    }
    json.writeObjectFieldStart(name);
    number(json, "mean", fit.mean());
    number(json, "inMean", fit.inMean());
    number(json, "omega", fit.omega());
    number(json, "arch", fit.arch());
    number(json, "garch", fit.garch());
    number(json, "logLikelihood", fit.logLikelihood());
    json.writeEndObject();
  }

  public static JsonRecords.Body backtest(Backtest backtest, String currency, List<String> notes) {
    return json -> {
      json.writeStringField("portfolio", backtest.portfolio());
      json.writeStringField("currency", currency);
      json.writeBooleanField("asHeld", backtest.asHeld());
      json.writeNumberField("incompleteDays", backtest.incompleteDays());
      texts(json, "notes", notes);
      json.writeArrayFieldStart("models");
      for (BacktestScore score : backtest.models()) {
        score(json, score);
      }
      json.writeEndArray();
      json.writeArrayFieldStart("series");
      for (Backtest.Outcome day : backtest.series()) {
        json.writeStartObject();
        json.writeStringField("date", LocalDate.ofEpochDay(day.date()).toString());
        number(json, "loss", day.loss());
        number(json, "liquidationLoss", day.liquidationLoss());
        number(json, "unwindingLoss", day.unwindingLoss());
        number(json, "esThreshold", day.threshold(Measure.HISTORICAL_ES));
        json.writeObjectFieldStart("forecasts");
        for (Measure measure : Backtest.MEASURES) {
          number(json, measure.field(), day.forecast(measure));
        }
        json.writeEndObject();
        json.writeEndObject();
      }
      json.writeEndArray();
    };
  }

  private static void score(JsonGenerator json, BacktestScore score) throws IOException {
    json.writeStartObject();
    json.writeStringField("measure", score.measure().field());
    json.writeNumberField("days", score.days());
    json.writeNumberField("exceptions", score.exceptions());
    number(json, "kupiecLr", score.kupiec().statistic());
    number(json, "kupiecP", score.kupiec().p());
    number(json, "independenceLr", score.independence().statistic());
    number(json, "independenceP", score.independence().p());
    number(json, "meanExcess", score.meanExcess());
    json.writeStringField(
        "zone", score.zone() == null ? null : score.zone().name().toLowerCase(Locale.ROOT));
    if (score.measure() == Measure.HISTORICAL_ES) {
      number(json, "z2", score.shortfall().z2());
      number(json, "z2P", score.shortfall().p());
    }
    BacktestScore.Unwinding unwinding = score.unwinding();
    if (unwinding != null) {
      json.writeNumberField("unwindingDays", unwinding.days());
      json.writeNumberField("unwindingExceptions", unwinding.exceptions());
      number(json, "unwindingRate", unwinding.rate());
    }
    json.writeEndObject();
  }

  public static JsonRecords.Body optimisation(Optimisation found, String currency) {
    return json -> {
      json.writeStringField("portfolio", found.portfolio());
      json.writeStringField("currency", currency);
      json.writeStringField("horizons", found.horizons().name().toLowerCase(Locale.ROOT));
      number(json, "netValue", found.netValue());
      texts(json, "notes", found.cautions());
      json.writeObjectFieldStart("today");
      allocation(json, found.today());
      json.writeEndObject();
      json.writeArrayFieldStart("points");
      for (Allocation point : found.points()) {
        json.writeStartObject();
        allocation(json, point);
        number(json, "capitalAtOwnHorizons", point.capitalAtOwnHorizons());
        json.writeBooleanField("converged", point.converged());
        trades(json, point);
        json.writeEndObject();
      }
      json.writeEndArray();
    };
  }

  private static void allocation(JsonGenerator json, Allocation allocation) throws IOException {
    number(json, "annualReturn", allocation.annualReturn());
    number(json, "economicCapital", allocation.economicCapital());
    json.writeObjectFieldStart("weights");
    for (Allocation.Share share : allocation.shares()) {
      number(json, share.symbol(), share.weight());
    }
    json.writeEndObject();
  }

  private static void trades(JsonGenerator json, Allocation allocation) throws IOException {
    json.writeArrayFieldStart("trades");
    for (Allocation.Share share : allocation.shares()) {
      if (share.tradeQuantity() != 0) {
        json.writeStartObject();
        json.writeStringField("symbol", share.symbol());
        number(json, "quantity", share.tradeQuantity());
        number(json, "value", share.tradeValue());
        json.writeEndObject();
      }
    }
    json.writeEndArray();
  }

  static void texts(JsonGenerator json, String name, Collection<?> values) throws IOException {
    json.writeArrayFieldStart(name);
    for (Object value : values) {
      json.writeString(value.toString());
    }
    json.writeEndArray();
  }
}
