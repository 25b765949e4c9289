package io.lowtide.market.estimation;

import io.lowtide.market.DateSpan;
import io.lowtide.market.Day;
import io.lowtide.market.History;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** The newest days from one source, by date. It is stored in pages, so one new day is one write. */
public final class DayList {
  /** Room for a full history and the current day. */
  private static final int MAX_SIZE = History.MAX_DAYS + 1;

  private static final int DAYS_PER_PAGE = 64;

  private final DayColumns days = new DayColumns();
  private final Set<Integer> changedPages = new HashSet<>();

  /** The days that these need are kept however old they are. */
  private final List<DateSpan> spans;

  public DayList() {
    this(List.of());
  }

  DayList(List<DateSpan> spans) {
    this.spans = spans;
  }

  /** Adds or replaces a day, and returns whether the list changed. */
  public boolean put(Day day) {
    int at = firstFrom(day.date());
    if (at < days.size() && days.dateAt(at) == day.date()) {
      if (days.set(at, day).equals(day)) {
        return false;
      }
    } else {
      days.add(at, day);
    }
    markChanged(day);
    for (int old = days.size() - MAX_SIZE - 1; old >= 0; old--) {
      int date = days.dateAt(old);
      if (spans.stream().noneMatch(span -> span.needs(date))) {
        markChanged(days.remove(old));
      }
    }
    return true;
  }

  void removeFrom(int date) {
    List<Day> tail = days.subList(firstFrom(date), days.size());
    tail.forEach(this::markChanged);
    tail.clear();
  }

  /** Oldest first. */
  List<Day> before(int date) {
    return days.subList(0, firstFrom(date));
  }

  @Nullable Day lastBefore(int date) {
    int at = firstFrom(date);
    return at == 0 ? null : days.get(at - 1);
  }

  @Nullable Day last() {
    return lastBefore(Integer.MAX_VALUE);
  }

  public int size() {
    return days.size();
  }

  public int lastDate() {
    return days.isEmpty() ? Integer.MIN_VALUE : days.dateAt(days.size() - 1);
  }

  /** Gives the number and days of each page changed since the last call; a page may be empty. */
  public void takeChangedPages(BiConsumer<Integer, List<Day>> action) {
    if (changedPages.isEmpty()) {
      return;
    }
    for (int page : changedPages) {
      action.accept(
          page,
          days.subList(firstFrom(page * DAYS_PER_PAGE), firstFrom((page + 1) * DAYS_PER_PAGE)));
    }
    changedPages.clear();
  }

  /** Puts back a stored page. */
  public void restore(List<Day> page) {
    page.forEach(this::put);
    changedPages.clear();
  }

  private void markChanged(Day day) {
    changedPages.add(Math.floorDiv(day.date(), DAYS_PER_PAGE));
  }

  private int firstFrom(int date) {
    if (date > lastDate()) {
      return days.size();
    }
    int found = days.find(date);
    return found >= 0 ? found : -found - 1;
  }
}
