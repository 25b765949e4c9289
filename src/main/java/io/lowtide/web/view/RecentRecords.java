package io.lowtide.web.view;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.lowtide.config.Scope;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** The latest records of a topic that is kept for ever. */
public final class RecentRecords {
  private static final int KEPT = 5_000;

  @SuppressWarnings("ArrayRecordComponent") // It is never compared.
  private record Kept(byte[] record, List<String> portfolios) {}

  private final Deque<Kept> newestFirst = new ArrayDeque<>();
  private final Map<List<String>, Long> counts = new HashMap<>();

  void add(byte[] record) {
    add(record, Scope.ALL.roots());
  }

  /**
   * @param portfolios all that a scope must cover for the record to be within it
   */
  synchronized void add(byte[] record, List<String> portfolios) {
    counts.merge(portfolios, 1L, Long::sum);
    newestFirst.addFirst(new Kept(record, portfolios));
    if (newestFirst.size() > KEPT) {
      newestFirst.removeLast();
    }
  }

  /** How many records were ever added. */
  public synchronized long count(Scope scope) {
    return counts.entrySet().stream()
        .filter(count -> count.getKey().stream().allMatch(scope::covers))
        .mapToLong(Map.Entry::getValue)
        .sum();
  }

  public Stream<ObjectNode> newestFirst(Scope scope) {
    return copy().stream()
        .filter(kept -> kept.portfolios().stream().allMatch(scope::covers))
        .map(kept -> JsonTrees.parse(kept.record()));
  }

  private synchronized List<Kept> copy() {
    return List.copyOf(newestFirst);
  }
}
