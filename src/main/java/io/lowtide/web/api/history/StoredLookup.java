package io.lowtide.web.api.history;

import io.javalin.http.HttpStatus;
import io.lowtide.history.StoredTimes;
import io.lowtide.history.StoredTimes.Stored;
import io.lowtide.market.Nanos;
import io.lowtide.market.Session;
import io.lowtide.web.access.Refusal;
import io.lowtide.web.api.routing.Backend;
import io.lowtide.web.api.routing.Request;
import io.lowtide.web.view.JsonTrees;
import io.lowtide.web.view.ReadModel;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Finds the stored times that answer for a time that a caller asks about. */
public record StoredLookup(ReadModel view, Backend backend) {
  /** A portfolio that was last stored this long before the others had been given up by then. */
  private static final long GIVEN_UP = 7 * Nanos.DAY;

  /**
   * Of each portfolio the newest at or before the time; never none.
   *
   * @param parameter that gives the time
   * @param portfolio null for all that the caller may read
   */
  public List<Stored> find(Request request, String parameter, @Nullable String portfolio) {
    Session session = view.config().settings().session();
    long at = request.time(parameter, session.timeZone());
    StoredTimes history = backend.history().storedTimes();
    List<String> names =
        portfolio == null
            ? history.portfolios().stream().filter(request.caller()::reads).toList()
            : List.of(portfolio);
    List<Stored> found = names.stream().flatMap(name -> history.at(name, at).stream()).toList();
    long newest = found.stream().mapToLong(Stored::time).max().orElse(Nanos.NONE);
    // A day's end stands for the next day too, and for as long as the engine has seen no later one.
    if (found.isEmpty()
        || at
            >= session.startOf(
                session.dateOf(Math.max(newest, view.heartbeats().marketTime())) + 2)) {
      throw outside(parameter, history, names, portfolio);
    }
    return found.stream().filter(stored -> stored.time() > newest - GIVEN_UP).toList();
  }

  private Refusal outside(
      String parameter, StoredTimes history, List<String> names, @Nullable String portfolio) {
    Optional<Long> first =
        names.stream()
            .flatMap(name -> history.earliest(name).stream())
            .map(Stored::time)
            .min(Long::compare);
    if (first.isEmpty()) {
      return portfolio != null && !view.risk().knows(portfolio)
          ? Refusal.notFound("portfolio", portfolio)
          : new Refusal(
              HttpStatus.NOT_FOUND,
              parameter
                  + " is outside what is stored, which is nothing until a day ends or an incident opens");
    }
    long last =
        names.stream()
            .flatMap(name -> history.at(name, Nanos.NEVER).stream())
            .mapToLong(Stored::time)
            .max()
            .orElse(first.get());
    return new Refusal(
        HttpStatus.NOT_FOUND,
        parameter
            + " is outside what is stored, which runs from %s to %s"
                .formatted(JsonTrees.time(first.get()), JsonTrees.time(last)));
  }
}
