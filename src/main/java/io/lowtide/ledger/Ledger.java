package io.lowtide.ledger;

import io.lowtide.math.Rescaling;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.LongToIntFunction;

/** Applies position records and fills once each, with the same result in any order. */
public final class Ledger {
  /** How long before a position record a fill is still remembered, in case it is sent again. */
  private static final long FILL_MEMORY = Duration.ofDays(7).toNanos();

  private final LedgerRecords records;
  private final LongToIntFunction dateOf;
  private final Map<String, Rescaling> splits = new HashMap<>();

  private final Rejections rejections;

  /**
   * @param dateOf gives the date in the configured session of a time
   */
  public Ledger(LedgerRecords records, LongToIntFunction dateOf) {
    this.dateOf = dateOf;
    this.records = records;
    rejections = new Rejections(records);
    records.shareChanges().forEach(changes -> splits.put(changes.symbol(), changes.shares()));
  }

  public Rejections rejections() {
    return rejections;
  }

  /** The splits of a symbol that it knows of. */
  public Rescaling sharesOf(String symbol) {
    return splits.getOrDefault(symbol, Rescaling.NONE);
  }

  /** Returns the holding as it now stands; nothing if two newer records are known. */
  public List<Holding> apply(Position position) {
    String book = position.portfolio();
    Balance before = balance(book, position.symbol());
    if (position.time() < before.positionTime()) {
      return applyOlder(position, before);
    }
    rejections.accepted(position);
    List<Fill> fills = records.fills(book, position.symbol());
    fills.stream()
        .filter(fill -> fill.time() < position.time() - FILL_MEMORY)
        .forEach(records::removeFill);
    long time = Math.max(before.time(), position.time());
    Balance stated =
        new Balance(
            BigDecimal.ZERO,
            position.quantity(),
            position.time(),
            time,
            before.firstFillTime(),
            before.excludedAt(),
            before.fills(),
            position.time() == before.positionTime()
                ? before.restatement()
                : restatement(
                    before.positionTime(), before.positionQuantity(), position.time(), fills));
    return List.of(recount(book, position.symbol(), stated, fills));
  }

  /** It sets no quantity, but may show whether the newest record did. */
  private List<Holding> applyOlder(Position position, Balance before) {
    if (position.time() < before.restatement().time()) {
      return List.of();
    }
    String book = position.portfolio();
    Balance after =
        before.with(
            restatement(
                position.time(),
                position.quantity(),
                before.positionTime(),
                records.fills(book, position.symbol())));
    Holding holding = save(book, position.symbol(), after);
    return holding.fills().equals(before.changes(dateOf)) ? List.of() : List.of(holding);
  }

  private static Restatement restatement(
      long time, double quantity, long newest, List<Fill> fills) {
    Restatement restatement = new Restatement(time, quantity, BigDecimal.ZERO);
    for (Fill fill : fills) {
      restatement = restatement.plus(fill.time(), fill.quantity(), newest);
    }
    return restatement;
  }

  public List<Holding> apply(Exclusion exclusion) {
    String book = exclusion.portfolio();
    return List.of(
        save(book, exclusion.symbol(), balance(book, exclusion.symbol()).with(exclusion)));
  }

  /** Returns the holdings that it closes. */
  public List<Holding> apply(WholeBook whole) {
    String book = whole.portfolio();
    if (whole.time() >= records.wholeAt(book)) {
      rejections.accepted(whole);
    }
    records.putWholeAt(book, Math.max(records.wholeAt(book), whole.time()));
    List<Holding> closed = new ArrayList<>();
    for (String symbol : records.symbols(book)) {
      if (!whole.symbols().contains(symbol)) {
        Balance before = balance(book, symbol);
        List<Holding> after = apply(new Position(whole.time(), book, symbol, 0));
        after.stream()
            .filter(
                now ->
                    now.quantity() != 0 || before.quantity().signum() != 0 || before.isExcluded())
            .forEach(closed::add);
      }
    }
    return closed;
  }

  /** Returns the holdings that change: those with records from both sides of a split. */
  public List<Holding> apply(ShareChanges changes) {
    String symbol = changes.symbol();
    if (changes.shares().equals(splits.put(symbol, changes.shares()))) {
      return List.of();
    }
    records.putShareChanges(changes);
    List<Holding> changed = new ArrayList<>();
    for (String book : records.books(symbol)) {
      Balance before = balance(book, symbol);
      Holding after = recount(book, symbol, before, records.fills(book, symbol));
      if (after.quantity() != before.quantity().doubleValue()) {
        changed.add(after);
      }
    }
    return changed;
  }

  /** Returns the holdings touched: none for a repeat, two if a correction names another symbol. */
  public List<Holding> apply(Fill fill) {
    rejections.accepted(fill);
    if (fill.replaces() != null) {
      return replace(fill, fill.replaces());
    }
    Fill replaced = records.fill(fill.portfolio(), fill.id());
    if (replaced != null && replaced.version() >= fill.version()) {
      return List.of();
    }
    List<Holding> touched = new ArrayList<>(2);
    if (replaced != null) {
      records.removeFill(replaced);
      Holding undone = post(replaced, -1);
      if (!replaced.symbol().equals(fill.symbol())) {
        touched.add(undone);
      }
    }
    records.putFill(fill);
    touched.add(post(fill, 1));
    return touched;
  }

  /**
   * Cancels another fill for good, and takes its time, so that a position record which covers that
   * covers this too.
   */
  private List<Holding> replace(Fill fill, String oldId) {
    String book = fill.portfolio();
    Fill old = records.fill(book, oldId);
    Map<String, Holding> touched = new LinkedHashMap<>();
    for (Fill each :
        List.of(
            new Fill(fill.time(), oldId, Long.MAX_VALUE, book, fill.symbol(), 0),
            new Fill(
                old == null ? fill.time() : old.time(),
                fill.id(),
                fill.version(),
                book,
                fill.symbol(),
                fill.quantity(),
                null,
                fill.price()))) {
      apply(each).forEach(holding -> touched.put(holding.symbol(), holding));
    }
    return List.copyOf(touched.values());
  }

  /** The records must already show the fill as added or removed. */
  private Holding post(Fill fill, int sign) {
    double amount = sign * fill.quantity();

    String book = fill.portfolio();
    Balance before = balance(book, fill.symbol());
    BigDecimal quantity =
        fill.time() > before.positionTime()
            ? before.quantity().add(BigDecimal.valueOf(amount))
            : before.quantity();
    Balance after =
        new Balance(
            quantity,
            before.positionQuantity(),
            before.positionTime(),
            Math.max(before.time(), fill.time()),
            fill.time() > before.positionTime()
                ? Math.min(before.firstFillTime(), fill.time())
                : before.firstFillTime(),
            before.excludedAt(),
            dayFills(before, fill, sign),
            before.restatement().plus(fill.time(), amount, before.positionTime()));
    Rescaling shares = sharesOf(fill.symbol());
    return shares.passed(fill.time()) == shares.passed(before.time())
        ? save(book, fill.symbol(), after)
        : recount(book, fill.symbol(), after, records.fills(book, fill.symbol()));
  }

  /**
   * They are counted afresh when a fill is taken away, which may bring an earlier date back, and at
   * the first, since format 1 kept no count.
   */
  private DayFills dayFills(Balance before, Fill fill, int sign) {
    return sign > 0 && !before.fills().equals(DayFills.NONE)
        ? before.fills().plus(dayOf(fill))
        : records.fills(fill.portfolio(), fill.symbol()).stream()
            .map(this::dayOf)
            .reduce(DayFills.NONE, DayFills::plus);
  }

  private DayFills dayOf(Fill fill) {
    return DayFills.of(fill, dateOf.applyAsInt(fill.time()));
  }

  /** Adds up the position record and the later fills in time order, through any splits. */
  private Holding recount(String book, String symbol, Balance stated, List<Fill> fills) {
    Rescaling shares = sharesOf(symbol);
    BigDecimal quantity = BigDecimal.valueOf(stated.positionQuantity());
    long time = stated.positionTime();
    long firstFillTime = Long.MAX_VALUE;
    for (Fill fill : fills.stream().sorted(Comparator.comparingLong(Fill::time)).toList()) {
      if (fill.time() > stated.positionTime()) {
        quantity =
            shares.restate(quantity, time, fill.time()).add(BigDecimal.valueOf(fill.quantity()));
        time = fill.time();
        firstFillTime = Math.min(firstFillTime, time);
        if (LedgerMemory.isSum(fill)) {
          firstFillTime = Math.min(firstFillTime, stated.firstFillTime());
        }
      }
    }
    quantity = shares.restate(quantity, time, stated.time());
    return save(
        book,
        symbol,
        new Balance(
            quantity,
            stated.positionQuantity(),
            stated.positionTime(),
            stated.time(),
            firstFillTime,
            stated.excludedAt(),
            stated.fills(),
            stated.restatement()));
  }

  /** A symbol that a book has never had was not in it when it was last stated whole. */
  private Balance balance(String book, String symbol) {
    Balance balance = records.balance(book, symbol);
    if (balance == null) {
      records.addBook(symbol, book);
      return Balance.emptyAt(records.wholeAt(book));
    }
    return balance;
  }

  private Holding save(String book, String symbol, Balance balance) {
    records.putBalance(book, symbol, balance);
    return new Holding(
        book,
        symbol,
        balance.quantity().doubleValue(),
        balance.time(),
        balance.heldSince(),
        balance.isExcluded(),
        balance.changes(dateOf));
  }
}
