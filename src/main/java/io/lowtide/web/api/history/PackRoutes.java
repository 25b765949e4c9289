package io.lowtide.web.api.history;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.javalin.http.HttpStatus;
import io.lowtide.config.UserText;
import io.lowtide.web.access.Refusal;
import io.lowtide.web.api.routing.Backend;
import io.lowtide.web.api.routing.Request;
import io.lowtide.web.api.routing.Routes;
import io.lowtide.web.api.trial.SandboxQueue;
import io.lowtide.web.pack.Pack;
import io.lowtide.web.view.JsonTrees;
import io.lowtide.web.view.ReadModel;
import java.time.LocalDate;
import java.time.format.DateTimeParseException;
import java.util.List;
import java.util.NavigableSet;
import java.util.Objects;

/** The daily pack, and the days that it can be made for. */
public final class PackRoutes {
  private static final String WORKBOOK =
      "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet";

  /** The page holds its own styles, which the dashboard's policy would block, and runs nothing. */
  private static final String PAGE_POLICY =
      "default-src 'none'; style-src 'unsafe-inline'; frame-ancestors 'none'";

  private final ReadModel view;
  private final Backend backend;
  private final SandboxQueue queue;

  public PackRoutes(ReadModel view, Backend backend) {
    this.view = view;
    this.backend = backend;
    queue = new SandboxQueue(view, backend);
  }

  public void addTo(Routes routes) {
    routes.get("pack", this::pack, "date", "format");
    routes.get("pack/dates", this::dates);
  }

  private void dates(Request request) {
    ObjectNode json = JsonTrees.record();
    datesFor(request).stream().map(LocalDate::toString).forEach(json.putArray("dates")::add);
    request.answer(json);
  }

  private NavigableSet<LocalDate> datesFor(Request request) {
    return backend.history().storedTimes().endedDates(request.caller()::reads);
  }

  private void pack(Request request) {
    String format = Objects.requireNonNullElse(request.optional("format"), "html");
    if (!List.of("html", "xlsx").contains(format)) {
      throw Refusal.bad("format", "must be html or xlsx, not " + UserText.quote(format));
    }
    LocalDate date = dateOf(request);
    boolean isPage = format.equals("html");
    byte[] file =
        queue.inTurn(
            () -> {
              Pack pack =
                  new Pack(
                      date,
                      request.caller().name(),
                      request.visible(),
                      backend.history(),
                      new StoredTrail(view, backend)::describe);
              return isPage ? pack.html().getBytes(UTF_8) : pack.workbook();
            });
    request
        .http()
        .contentType(isPage ? "text/html; charset=utf-8" : WORKBOOK)
        .header("Content-Security-Policy", PAGE_POLICY)
        .header(
            "Content-Disposition",
            "%s; filename=\"lowtide-pack-%s.%s\""
                .formatted(isPage ? "inline" : "attachment", date, format))
        .result(file);
  }

  /** The last that is stored, unless one is asked for. */
  private LocalDate dateOf(Request request) {
    String text = request.optional("date");
    LocalDate asked;
    try {
      asked = text == null ? null : LocalDate.parse(text);
    } catch (DateTimeParseException notADate) {
      throw Refusal.bad(
          "date", UserText.quote(String.valueOf(text)) + " is not a date; write it as 2013-10-08");
    }
    NavigableSet<LocalDate> stored = datesFor(request);
    if (stored.isEmpty()) {
      throw new Refusal(HttpStatus.NOT_FOUND, "date has no day's end stored, and no other has yet");
    }
    if (asked != null && !stored.contains(asked)) {
      throw new Refusal(
          HttpStatus.NOT_FOUND,
          "date has no day's end stored; those that have run from %s to %s"
              .formatted(stored.first(), stored.last()));
    }
    return asked == null ? stored.last() : asked;
  }
}
