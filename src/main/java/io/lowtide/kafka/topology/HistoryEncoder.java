package io.lowtide.kafka.topology;

import static io.lowtide.storage.history.HistoryRecord.PAGE;
import static io.lowtide.storage.history.StateFormat.pagesOf;

import io.lowtide.engine.history.HistoryOutputs;
import io.lowtide.engine.history.PortfolioMinute;
import io.lowtide.engine.history.StoredPortfolio;
import io.lowtide.limits.LimitStatus;
import io.lowtide.market.Nanos;
import io.lowtide.measures.Flag;
import io.lowtide.measures.Measure;
import io.lowtide.measures.PortfolioRisk;
import io.lowtide.records.output.DoubtJson;
import io.lowtide.records.output.JsonRecords;
import io.lowtide.records.output.LimitJson;
import io.lowtide.records.output.RiskJson;
import io.lowtide.storage.history.HistoryRecord;
import io.lowtide.storage.history.HistoryRecord.Content;
import io.lowtide.storage.history.HistoryRecord.Occasion;
import io.lowtide.storage.history.SharedContents;
import io.lowtide.storage.history.StateFormat;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.LongSupplier;

/** Turns what one risk stage sends for history into the records of the history topic. */
public final class HistoryEncoder implements HistoryOutputs {
  private final String currency;
  private final LongSupplier wallClock;
  private final Consumer<HistoryRecord> out;
  private final SharedContents shared;

  public HistoryEncoder(String currency, LongSupplier wallClock, Consumer<HistoryRecord> out) {
    this.currency = currency;
    this.wallClock = wallClock;
    this.out = out;
    shared = new SharedContents(out);
  }

  @Override
  public void minute(PortfolioMinute minute) {
    String name = minute.portfolio();
    long start = Nanos.minuteOf(minute.time()) * Nanos.MINUTE;
    PortfolioRisk risk = minute.risk();
    if (risk != null) {
      out.accept(
          new HistoryRecord.Minute(
              name,
              start,
              minute.time(),
              minute.date(),
              minute.inDoubt(),
              namesOf(risk.flags()),
              figuresOf(risk),
              minute.threshold(),
              minute.fills(),
              minute.lastFilled()));
    }
    int page = 0;
    for (List<LimitStatus> limits : pagesOf(minute.limits(), PAGE).toList()) {
      out.accept(
          new HistoryRecord.LimitMinute(
              name,
              start,
              minute.date(),
              page++,
              limits.stream().map(HistoryEncoder::useOf).toList()));
    }
  }

  private static Map<String, Double> figuresOf(PortfolioRisk risk) {
    Map<String, Double> figures = new LinkedHashMap<>();
    for (Measure measure : Measure.OF_PORTFOLIO) {
      if (measure.isInRecords()) {
        figures.put(measure.field(), risk.get(measure));
      }
    }
    return figures;
  }

  private static HistoryRecord.LimitUse useOf(LimitStatus status) {
    return new HistoryRecord.LimitUse(
        status.limit().id(),
        status.limit().slice(),
        status.state().name(),
        status.value(),
        status.threshold(),
        status.utilisation(),
        namesOf(status.flags()));
  }

  private static List<String> namesOf(Set<Flag> flags) {
    return flags.stream().map(Flag::name).toList();
  }

  @Override
  public void storedTime(StoredPortfolio stored) {
    String name = stored.portfolio();
    StoredPortfolio.When when = stored.when();
    Occasion occasion =
        switch (when.occasion()) {
          case DAY_END -> Occasion.DAY_END;
          case INCIDENT -> Occasion.INCIDENT;
          case START -> Occasion.START;
        };
    Map<Content, Integer> counts = new EnumMap<>(Content.class);
    shared.reach(when.time(), wallClock.getAsLong());
    for (Content content : Content.values()) {
      List<byte[]> pages = pages(content, stored);
      counts.put(content, pages.size());
      for (int page = 0; page < pages.size(); page++) {
        out.accept(
            new HistoryRecord.Part(name, occasion, when.time(), content, page, pages.get(page)));
      }
    }
    PortfolioRisk risk = stored.risk();
    out.accept(
        new HistoryRecord.StoredTime(
            name,
            occasion,
            when.time(),
            when.date(),
            when.incidentTime(),
            risk == null ? null : JsonRecords.record(RiskJson.portfolio(risk, currency)),
            stored.inDoubt(),
            counts));
  }

  private List<byte[]> pages(Content content, StoredPortfolio stored) {
    return switch (content) {
      case POSITIONS -> stored.risk() == null ? List.of() : positions(stored.risk());
      case LIMITS -> arrays("limits", stored.limits(), LimitJson::status);
      case DOUBTS ->
          pagesOf(stored.doubts(), PAGE)
              .map(page -> JsonRecords.record(json -> DoubtJson.list(json, page)))
              .toList();
      case STATE -> StateFormat.write(stored.state(), shared);
    };
  }

  private static List<byte[]> positions(PortfolioRisk risk) {
    String time = JsonRecords.time(risk.time());
    return arrays(
        "positions", risk.positions(), each -> RiskJson.position(time, risk.portfolio(), each));
  }

  private static <T> List<byte[]> arrays(
      String field, List<T> all, Function<T, JsonRecords.Body> body) {
    return pagesOf(all, PAGE)
        .map(
            page ->
                JsonRecords.record(
                    json -> {
                      json.writeArrayFieldStart(field);
                      for (T each : page) {
                        JsonRecords.writeRecord(json, body.apply(each));
                      }
                      json.writeEndArray();
                    }))
        .toList();
  }
}
