package io.lowtide.web.api.live;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.lowtide.config.AccessSettings.Right;
import io.lowtide.config.UserText;
import io.lowtide.history.StoredTimes.Stored;
import io.lowtide.web.access.Refusal;
import io.lowtide.web.api.history.StoredLookup;
import io.lowtide.web.api.limits.LimitRoutes;
import io.lowtide.web.api.routing.Backend;
import io.lowtide.web.api.routing.Request;
import io.lowtide.web.api.routing.Routes;
import io.lowtide.web.view.ReadModel;
import io.lowtide.web.view.ServedReport;
import io.lowtide.web.view.StoredReport;
import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.UncheckedIOException;
import java.util.List;
import org.eclipse.jetty.io.EofException;
import org.jspecify.annotations.Nullable;

/** The report, as it is or as it was, in JSON or CSV. */
public record RiskRoutes(ReadModel view, Backend backend) {

  public void addTo(Routes routes) {
    routes.get("risk", this::risk, "portfolio", "slices", "at", "format");
  }

  private void risk(Request request) {
    String format = request.optional("format");
    if (format != null && !List.of("json", "csv").contains(format)) {
      throw Refusal.bad("format", "must be json or csv, not " + UserText.quote(format));
    }
    String portfolio = request.optional("portfolio");
    if (portfolio != null) {
      request.require(Right.READ, portfolio);
    }
    ServedReport report =
        request.optional("at") == null ? live(request, portfolio) : past(request, portfolio);
    if ("csv".equals(format)) {
      streamCsv(request, report);
    } else {
      request.stream(report);
    }
  }

  private static void streamCsv(Request request, ServedReport report) {
    if (report.head().has("storedAt")) {
      request.http().header("Lowtide-Stored-At", report.head().path("storedAt").asText());
    } else if (request.doubt() != null) {
      request.http().header("Lowtide-Warning", request.doubt());
    }
    request
        .http()
        .contentType("text/csv; charset=utf-8")
        .header("Content-Disposition", "attachment; filename=\"risk.csv\"");
    try {
      report.writeCsv(new OutputStreamWriter(request.http().outputStream(), UTF_8));
    } catch (IOException hungUp) {
      // There is nobody left to tell.
    } catch (UncheckedIOException failure) {
      // The CSV writer wraps a reader's hanging up. Any other cause, such as a spoilt page, is an
      // error.
      if (!(failure.getCause() instanceof EofException)) {
        throw failure;
      }
    }
  }

  private ServedReport live(Request request, @Nullable String portfolio) {
    if (portfolio != null && !view.risk().knows(portfolio)) {
      throw Refusal.notFound("portfolio", portfolio);
    }
    return request.visible().report(portfolio, LimitRoutes.mostSlices(request));
  }

  private ServedReport past(Request request, @Nullable String portfolio) {
    if (request.optional("slices") != null) {
      throw Refusal.bad("slices", "does not go with at, which gives every slice");
    }
    List<Stored> found = new StoredLookup(view, backend).find(request, "at", portfolio);
    return StoredReport.of(backend.history().storedTimes(), found, request.visible().scope());
  }
}
