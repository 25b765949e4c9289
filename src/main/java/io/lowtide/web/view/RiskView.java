package io.lowtide.web.view;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.lowtide.config.Scope;
import io.lowtide.doubts.OpenDoubt;
import io.lowtide.ledger.Holding;
import io.lowtide.limits.Limit;
import io.lowtide.limits.LimitState;
import io.lowtide.measures.Flag;
import io.lowtide.measures.PortfolioFacts;
import io.lowtide.records.output.DashboardRecord;
import io.lowtide.records.output.JsonRecords;
import io.lowtide.records.output.Output;
import io.lowtide.web.view.PublishedRecords.PortfolioFields;
import io.lowtide.web.view.PublishedRecords.PositionFields;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.ConcurrentSkipListSet;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.lang3.Strings;
import org.jspecify.annotations.Nullable;

/** The last record of each key on the risk topics, kept as it was published. */
public final class RiskView {
  private final NavigableMap<String, byte[]> portfolios = new ConcurrentSkipListMap<>();

  /** Keyed {@code portfolio|name}, as on their topics. No portfolio's name holds a bar. */
  private final NavigableMap<String, byte[]> positions = new ConcurrentSkipListMap<>();

  private final NavigableMap<String, PublishedStatus> limits = new ConcurrentSkipListMap<>();

  /** The portfolios with a position in each symbol. */
  private final Map<String, Set<String>> holders = new ConcurrentHashMap<>();

  /** By the key of a position. */
  private final Map<String, Double> quantities = new HashMap<>();

  private final Map<String, Long> holdingChanges = new ConcurrentHashMap<>();

  /** The keys of the statuses and portfolio records with a flag that only the engine can know. */
  private final Map<Flag, NavigableSet<String>> flagged =
      Map.of(
          Flag.LOAD_INCOMPLETE, new ConcurrentSkipListSet<>(),
          Flag.REJECTED_INPUT, new ConcurrentSkipListSet<>());

  private record PartitionDoubts(List<OpenDoubt> listed, int leftOut) {}

  private final Map<Integer, PartitionDoubts> doubts = new ConcurrentHashMap<>();

  private final BooleanSupplier isCurrent;

  public RiskView(BooleanSupplier isCurrent) {
    this.isCurrent = isCurrent;
  }

  /**
   * @param value null for a tombstone
   * @throws RuntimeException if the engine cannot have written it; nothing has then changed
   */
  public void accept(Output output, String key, byte @Nullable [] value) {
    switch (output) {
      case PORTFOLIO_RISK -> {
        PortfolioFields fields =
            keep(portfolios, key, value, PortfolioFields.class, PortfolioFields::portfolio);
        noteFlags(key + '|', fields == null ? List.of() : fields.flags());
        if (fields == null) {
          holdingChanges.remove(key);
        }
      }
      case LIMIT_STATUS -> keepStatus(key, value);
      case POSITION_RISK -> {
        boolean wasOpen = positions.containsKey(key);
        PositionFields fields =
            keep(
                positions,
                key,
                value,
                PositionFields.class,
                of -> keyOf(of.portfolio(), of.symbol(), of.side()));
        noteQuantity(key, fields == null ? null : fields.quantity().doubleValue());
        if (wasOpen != (value != null)) {
          openedOrClosed(key);
        }
      }
      case DESK_VIEW -> {
        if (value != null && key.startsWith("doubts|")) {
          accept(DashboardRecord.read(value, DashboardRecord.Doubts.class));
        }
      }
      default -> {}
    }
  }

  private void keepStatus(String key, byte @Nullable [] value) {
    if (value == null) {
      limits.remove(key);
      noteFlags(key, List.of());
      return;
    }
    PublishedStatus status = PublishedStatus.read(value);
    if (!keyOf(status.portfolio(), status.limit(), status.slice()).equals(key)) {
      throw new IllegalArgumentException("its key does not match its fields");
    }
    limits.put(key, status);
    noteFlags(key, status.flags());
  }

  private static String keyOf(String portfolio, String name, @Nullable String part) {
    return portfolio + '|' + name + (part == null ? "" : '|' + part);
  }

  private void accept(DashboardRecord.Doubts record) {
    doubts.put(
        record.partition(),
        new PartitionDoubts(
            record.doubts().stream().map(DashboardRecord.Listed::open).toList(), record.leftOut()));
  }

  /** As the engine last published them. */
  public List<OpenDoubt> doubts() {
    return OpenDoubt.merge(doubts.values().stream().flatMap(its -> its.listed().stream()).toList());
  }

  /** How many more the partitions have than they list. */
  public int doubtsLeftOut() {
    return doubts.values().stream().mapToInt(PartitionDoubts::leftOut).sum();
  }

  /** Returns null for a tombstone. */
  private static <T> @Nullable T keep(
      Map<String, byte[]> records,
      String key,
      byte @Nullable [] value,
      Class<T> fields,
      Function<T, String> keyOf) {
    if (value == null) {
      records.remove(key);
      return null;
    }
    T read = PublishedRecords.read(value, fields);
    if (!keyOf.apply(read).equals(key)) {
      throw new IllegalArgumentException("its key does not match its fields");
    }
    records.put(key, value);
    return read;
  }

  private synchronized void noteQuantity(String key, @Nullable Double now) {
    if (!Objects.equals(now, now == null ? quantities.remove(key) : quantities.put(key, now))) {
      holdingChanges.merge(key.substring(0, key.indexOf('|')), 1L, Long::sum);
    }
  }

  /** How often this instance has seen one of a portfolio's quantities change. */
  long holdingChanges(String portfolio) {
    return holdingChanges.getOrDefault(portfolio, 0L);
  }

  private void noteFlags(String key, List<String> flags) {
    flagged.forEach(
        (flag, keys) -> {
          if (flags.contains(flag.name())) {
            keys.add(key);
          } else {
            keys.remove(key);
          }
        });
  }

  /** Its limits say so sooner than its own record, which is thinned. */
  boolean isFlagged(String portfolio, Flag flag) {
    String next = requireNonNull(flagged.get(flag)).ceiling(portfolio + '|');
    return next != null && next.startsWith(portfolio + '|');
  }

  /** As the engine last published it; null if it has not. */
  @Nullable LimitState state(Limit limit) {
    PublishedStatus status = limits.get(keyOf(limit.portfolio(), limit.id(), limit.slice()));
    return status == null ? null : status.state();
  }

  private void openedOrClosed(String key) {
    String portfolio = key.substring(0, key.indexOf('|'));
    String longSide = Strings.CS.removeEnd(key, PortfolioFacts.SHORT_SIDE);
    boolean open =
        positions.containsKey(longSide)
            || positions.containsKey(longSide + PortfolioFacts.SHORT_SIDE);
    holders.compute(
        longSide.substring(portfolio.length() + 1),
        (symbol, before) -> {
          Set<String> names = before == null ? new ConcurrentSkipListSet<>() : before;
          if (open) {
            names.add(portfolio.intern());
          } else {
            names.remove(portfolio);
          }
          return names.isEmpty() ? null : names;
        });
  }

  public boolean knows(String portfolio) {
    return portfolios.containsKey(portfolio) || !of(portfolio, limits).isEmpty();
  }

  boolean isHeld(String symbol) {
    return holders.containsKey(symbol);
  }

  public Set<String> names() {
    return Collections.unmodifiableSet(portfolios.keySet());
  }

  public @Nullable ObjectNode portfolio(String name) {
    byte[] record = portfolios.get(name);
    return record == null ? null : JsonTrees.parse(record);
  }

  /** In order of name. */
  List<ObjectNode> portfolios(Scope scope) {
    return portfolios.entrySet().stream()
        .filter(portfolio -> scope.covers(portfolio.getKey()))
        .map(portfolio -> JsonTrees.parse(portfolio.getValue()))
        .toList();
  }

  /** The portfolios with a position in a symbol. */
  Set<String> holders(String symbol) {
    return holders.getOrDefault(symbol, Set.of());
  }

  /** A symbol's position in each portfolio that has one. */
  public List<ObjectNode> positionsIn(String symbol) {
    return holders(symbol).stream()
        .flatMap(
            name ->
                Stream.of("", PortfolioFacts.SHORT_SIDE).map(side -> name + '|' + symbol + side))
        .map(positions::get)
        .filter(Objects::nonNull)
        .map(JsonTrees::parse)
        .toList();
  }

  /** The books that hold a symbol themselves, and not only through books below them, by name. */
  List<String> booksHolding(String symbol) {
    Map<String, Double> own = new TreeMap<>();
    Map<String, Double> gross = new HashMap<>();
    for (JsonNode position : positionsIn(symbol)) {
      String name = position.path("portfolio").asText();
      double quantity = JsonTrees.number(position, "quantity");
      String parent = name.substring(0, Math.max(0, name.lastIndexOf('/')));
      own.merge(name, quantity, Double::sum);
      own.merge(parent, -quantity, Double::sum);
      gross.merge(parent, Math.abs(quantity), Double::sum);
    }
    Set<String> holding = holders(symbol);
    own.entrySet()
        .removeIf(
            book ->
                !holding.contains(book.getKey())
                    || Math.abs(book.getValue()) <= 1e-9 * gross.getOrDefault(book.getKey(), 0.0));
    return List.copyOf(own.keySet());
  }

  /**
   * Limit statuses, by portfolio. While the engine is silent or behind, no limit is {@code OK} or
   * {@code WARNING}.
   *
   * @param only a portfolio's name, or null for all
   */
  public List<PublishedStatus> statuses(@Nullable String only) {
    Stream<PublishedStatus> all = (only == null ? limits : of(only, limits)).values().stream();
    return (isCurrent.getAsBoolean() ? all : all.map(PublishedStatus::doubted)).toList();
  }

  /** The same as trees, in the order of a report. */
  public List<ObjectNode> limits(@Nullable String only) {
    return statuses(only).stream()
        .sorted(PublishedStatus.BY_NAME)
        .map(PublishedStatus::json)
        .toList();
  }

  @Nullable ObjectNode limit(String portfolio, String id, @Nullable String slice) {
    PublishedStatus status = limits.get(keyOf(portfolio, id, slice));
    return status == null ? null : status.json();
  }

  /**
   * The same JSON as {@code report} gives.
   *
   * @param only a portfolio's name, or null for all
   */
  public byte[] report(@Nullable String only) {
    return JsonRecords.record(report(Scope.ALL, only, Integer.MAX_VALUE, doubts()));
  }

  /**
   * The same within a scope, with only the worst slices of each limit. The records are picked at
   * once, so a slow reader gets no mix of early figures and late limits.
   */
  ServedReport report(Scope scope, @Nullable String only, int mostSlices, List<OpenDoubt> doubts) {
    return new ServedReport(
        JsonTrees.object(),
        (only == null ? portfolios : portfolios.subMap(only, true, only, true))
            .entrySet().stream()
                .filter(each -> scope.covers(each.getKey()))
                .map(each -> withPositions(each.getKey(), each.getValue()))
                .toList(),
        Statuses.worstSlices(statuses(only), mostSlices).stream()
            .filter(status -> scope.covers(status.portfolio()))
            .map(PublishedStatus::text)
            .toList(),
        doubts.stream().filter(open -> only == null || concerns(open, only)).toList());
  }

  private Supplier<String> withPositions(String portfolio, byte[] record) {
    List<byte[]> its = List.copyOf(of(portfolio, positions).values());
    return () ->
        new String(record, 0, record.length - 1, UTF_8)
            + ",\"positions\":["
            + joined(its.stream())
            + "]}";
  }

  private boolean concerns(OpenDoubt open, String portfolio) {
    if (open.limits().stream().anyMatch(name -> name.startsWith(portfolio + '|'))) {
      return true;
    }
    if (open.portfolio() != null) {
      return Holding.portfoliosOf(open.portfolio()).contains(portfolio);
    }
    return open.symbol() != null && holders(open.symbol()).contains(portfolio);
  }

  private static <T> Map<String, T> of(String portfolio, NavigableMap<String, T> records) {
    return records.subMap(portfolio + '|', portfolio + (char) ('|' + 1));
  }

  private static String joined(Stream<byte[]> records) {
    return records.map(record -> new String(record, UTF_8)).collect(Collectors.joining(","));
  }
}
