package io.lowtide.ledger;

import io.lowtide.doubts.Dismissal;
import io.lowtide.doubts.Doubt;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.BiConsumer;
import java.util.function.Predicate;
import java.util.function.Supplier;

/** The rejected records that each book still lacks. */
public final class Rejections {
  /** Further ones stand as one, which only a whole book or a dismissal settles. */
  private static final int MOST_OF_A_BOOK = 100;

  private static final String TOO_MANY = "over " + MOST_OF_A_BOOK + " records were rejected";

  private final LedgerRecords records;
  private final Map<String, List<Rejection>> byBook = new HashMap<>();
  private final Set<String> changedBooks = new TreeSet<>();

  Rejections(LedgerRecords records) {
    this.records = records;
  }

  public void restore(String book, List<Rejection> its) {
    byBook.put(book, new ArrayList<>(its));
  }

  public void add(Rejection rejection) {
    if (isSettled(rejection)) {
      return;
    }
    String book = rejection.book();
    List<Rejection> its = byBook.computeIfAbsent(book, unused -> new ArrayList<>());
    its.removeIf(other -> other.equals(again(rejection, other.rejectedAt())));
    its.add(rejection);
    if (its.size() > MOST_OF_A_BOOK) {
      List<Rejection> extra = its.subList(MOST_OF_A_BOOK, its.size());
      long time = extra.stream().mapToLong(Rejection::time).max().orElseThrow();
      extra.clear();
      its.add(new Rejection(book, null, null, 0, time, rejection.rejectedAt(), TOO_MANY));
    }
    changedBooks.add(book);
  }

  private static Rejection again(Rejection it, long at) {
    return new Rejection(
        it.book(), it.symbol(), it.fillId(), it.version(), it.time(), at, it.reason());
  }

  /** Whether it would have changed nothing, had it been accepted. */
  private boolean isSettled(Rejection rejection) {
    String book = rejection.book();
    Fill known = rejection.fillId() == null ? null : records.fill(book, rejection.fillId());
    if (known != null) {
      // It may have been a correction of a fill of any time.
      return known.version() >= rejection.version();
    }
    Balance balance = rejection.symbol() == null ? null : records.balance(book, rejection.symbol());
    long statedAt = balance == null ? records.wholeAt(book) : balance.positionTime();
    return statedAt > rejection.time();
  }

  void accepted(Fill fill) {
    settle(fill.portfolio(), each -> each.isMendedBy(fill));
  }

  public void accepted(Position position) {
    settle(
        position.portfolio(),
        each -> position.symbol().equals(each.symbol()) && each.isCoveredAt(position.time()));
  }

  /** A symbol that it lists is settled by its own position record. */
  void accepted(WholeBook whole) {
    settle(
        whole.portfolio(),
        each ->
            (each.symbol() == null || !whole.symbols().contains(each.symbol()))
                && each.isCoveredAt(whole.time()));
  }

  /** Ends those of a book that have this reason. */
  public void withdraw(String book, Supplier<String> reason) {
    settle(book, each -> each.reason().equals(reason.get()));
  }

  public void dismiss(Dismissal dismissal) {
    for (String book : List.copyOf(byBook.keySet())) {
      settle(
          book,
          each -> dismissal.ends(Doubt.REJECTED_INPUT, each.symbol(), book, each.rejectedAt()));
    }
  }

  private void settle(String book, Predicate<Rejection> settled) {
    List<Rejection> its = byBook.get(book);
    if (its != null && its.removeIf(settled)) {
      changedBooks.add(book);
      if (its.isEmpty()) {
        byBook.remove(book);
      }
    }
  }

  /** Gives each book whose rejections have changed since the last call, with all that it has. */
  public void takeChanged(BiConsumer<String, List<Rejection>> action) {
    if (!changedBooks.isEmpty()) {
      changedBooks.forEach(
          book -> action.accept(book, List.copyOf(byBook.getOrDefault(book, List.of()))));
      changedBooks.clear();
    }
  }
}
