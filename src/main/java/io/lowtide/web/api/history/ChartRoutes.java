package io.lowtide.web.api.history;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.javalin.http.HttpStatus;
import io.lowtide.config.AccessSettings.Right;
import io.lowtide.config.UserText;
import io.lowtide.history.Figures;
import io.lowtide.market.Session;
import io.lowtide.web.access.Refusal;
import io.lowtide.web.api.routing.Backend;
import io.lowtide.web.api.routing.Request;
import io.lowtide.web.api.routing.Routes;
import io.lowtide.web.view.JsonTrees;
import io.lowtide.web.view.ReadModel;
import io.lowtide.web.view.StoredSeries;
import io.lowtide.web.view.StoredSeries.Span;
import java.time.LocalDate;
import java.time.format.DateTimeParseException;
import org.apache.commons.lang3.EnumUtils;

/** A portfolio's figures over time. Today's come from memory, and so need no database. */
public record ChartRoutes(ReadModel view, Backend backend) {
  public void addTo(Routes routes) {
    routes.get("history", this::series, "portfolio", "span", "date");
    routes.get("previous-close", this::previousClose, "portfolio");
  }

  private void series(Request request) {
    String portfolio = request.required("portfolio");
    request.require(Right.READ, portfolio);
    String name = request.optional("span");
    boolean dated = request.optional("date") != null;
    if (name == null && !dated) {
      request.answer(view.history().of(known(portfolio)));
      return;
    }
    Span span = name == null ? Span.DAY : EnumUtils.getEnumIgnoreCase(Span.class, name);
    if (span == null) {
      throw Refusal.bad(
          "span", "must be day, week, month or year, not " + UserText.quote(String.valueOf(name)));
    }
    LocalDate asked = dated ? date(request.required("date")) : null;
    Figures.Dates stored = backend.history().figures().dates(portfolio).orElse(null);
    if (stored == null) {
      throw new Refusal(
          HttpStatus.NOT_FOUND,
          "nothing of " + UserText.quote(known(portfolio)) + " is stored yet");
    }
    ObjectNode series =
        new StoredSeries(backend.history(), session())
            .of(portfolio, span, asked == null ? stored.last() : asked);
    if (series.path("points").isEmpty()) {
      throw new Refusal(
          HttpStatus.NOT_FOUND,
          "date has no figures; those that are stored run from %s to %s"
              .formatted(stored.first(), stored.last()));
    }
    request.answer(series);
  }

  /** Of the day before that of its present figures. */
  private void previousClose(Request request) {
    String portfolio = request.required("portfolio");
    request.require(Right.READ, portfolio);
    JsonNode now = view.risk().portfolio(known(portfolio));
    ObjectNode json = JsonTrees.record().putNull("date").putNull("risk");
    if (now != null) {
      backend
          .history()
          .storedTimes()
          .closeBefore(portfolio, dateOf(JsonTrees.time(now, "ts")))
          .ifPresent(
              close ->
                  json.put("date", close.stored().date().toString()).set("risk", close.risk()));
    }
    request.answer(json);
  }

  private static LocalDate date(String text) {
    try {
      LocalDate date = LocalDate.parse(text);
      if (date.getYear() >= 1900 && date.getYear() <= 2200) {
        return date;
      }
    } catch (DateTimeParseException notADate) {
      // Refused below.
    }
    throw Refusal.bad("date", UserText.quote(text) + " is not a date such as 2013-10-08");
  }

  private String known(String portfolio) {
    if (!view.risk().knows(portfolio)) {
      throw Refusal.notFound("portfolio", portfolio);
    }
    return portfolio;
  }

  private LocalDate dateOf(long time) {
    return LocalDate.ofEpochDay(session().dateOf(time));
  }

  private Session session() {
    return view.config().settings().session();
  }
}
