package io.lowtide.ledger;

import io.lowtide.math.Rescaling;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.function.LongToIntFunction;
import org.jspecify.annotations.Nullable;

/**
 * Forgets a ledger's old fills and closed holdings, and judges the records that come from the time
 * that it has forgotten. Such a record may be a repeat or may be new, so it is neither counted nor
 * passed over in silence: it is refused.
 */
public final class LedgerMemory {
  /** Begins the id of the fill that stands for a holding's forgotten ones. No user's id can. */
  private static final String SUM = "\1";

  /** A higher version may be a time or a serial number, which new fills have too. */
  private static final long MOST_REVISIONS = 10;

  /** What to do with a record. */
  public enum Answer {
    APPLY,
    /** It can change nothing. */
    IGNORE,
    /** It says that a forgotten holding is closed, which settles its earlier records. */
    CONFIRM,
    REFUSE
  }

  private final LedgerRecords records;
  private final LongToIntFunction dateOf;

  /**
   * @param dateOf gives the date in the configured session of a time
   */
  public LedgerMemory(LedgerRecords records, LongToIntFunction dateOf) {
    this.records = records;
    this.dateOf = dateOf;
  }

  static boolean isSum(Fill fill) {
    return fill.id().startsWith(SUM);
  }

  /** Forgets what it can of one holding from before a time, and returns how many fills it read. */
  public int forget(String book, String symbol, long keptFrom, Rescaling shares) {
    Balance balance = records.balance(book, symbol);
    if (balance == null) {
      return 0;
    }
    boolean closed = isLongClosed(book, balance, keptFrom);
    if (!closed && balance.firstFillTime() >= keptFrom) {
      return 0;
    }
    List<Fill> fills = records.fills(book, symbol);
    List<Fill> old =
        fills.stream()
            .filter(fill -> fill.time() < keptFrom && records.latestTime(book, fill.id()) == null)
            .toList();
    List<Fill> counted =
        old.stream()
            .filter(fill -> fill.time() > balance.positionTime())
            .sorted(Comparator.comparingLong(Fill::time))
            .toList();
    if (closed && old.size() == fills.size()) {
      fills.forEach(records::removeFill);
      records.removeBalance(book, symbol);
      if (balance.time() > records.wholeAt(book)) {
        records.putForgotten(book, records.forgotten(book).with(balance.time(), counted));
      }
    } else if (!counted.stream().allMatch(LedgerMemory::isSum)) {
      replaceBySum(book, symbol, counted, shares);
      // Format 1 kept no time of the first fill, which alone says where the sum begins.
      if (counted.get(0).time() < balance.firstFillTime()) {
        records.putBalance(book, symbol, balance.withFirstFillAt(counted.get(0).time()));
      }
    }
    return fills.size();
  }

  /** Each whole book dates a closed holding anew, but says all that its balance does. */
  private boolean isLongClosed(String book, Balance balance, long keptFrom) {
    return balance.quantity().signum() == 0
        && !balance.isExcluded()
        && (balance.time() < keptFrom
            || (balance.time() <= records.wholeAt(book)
                && balance.changes(dateOf).date() < dateOf.applyAsInt(keptFrom)));
  }

  private void replaceBySum(String book, String symbol, List<Fill> fills, Rescaling shares) {
    BigDecimal sum = BigDecimal.ZERO;
    long time = fills.get(0).time();
    for (Fill fill : fills) {
      sum = shares.restate(sum, time, fill.time()).add(BigDecimal.valueOf(fill.quantity()));
      time = fill.time();
      records.removeFill(fill);
    }
    records.putFill(new Fill(time, SUM + symbol, Long.MAX_VALUE, book, symbol, sum.doubleValue()));
    records.putForgotten(book, records.forgotten(book).with(time, fills));
  }

  /**
   * Call before a fill is applied. If the version that stands is dated before another, it must be
   * remembered for as long as that other could pass for a new fill.
   */
  public void noteVersion(Fill fill) {
    String book = fill.portfolio();
    String id = Objects.requireNonNullElse(fill.replaces(), fill.id());
    Fill known = records.fill(book, id);
    if (known == null) {
      return;
    }
    boolean stands = (fill.replaces() == null ? fill.version() : Long.MAX_VALUE) > known.version();
    long latest = Math.max(fill.time(), known.time());
    if ((stands ? fill : known).time() < latest) {
      Long noted = records.latestTime(book, id);
      records.putLatestTime(book, id, noted == null ? latest : Math.max(noted, latest));
    }
  }

  /** Lets a fill be forgotten once its {@link LedgerRecords#latestTime} is old too. */
  public void forgetLatestTime(String book, String id, long time) {
    records.removeLatestTime(book, id);
    records.putForgotten(book, records.forgotten(book).with(time, List.of()));
  }

  public Answer judge(Fill fill) {
    String book = fill.portfolio();
    ForgottenRecords forgotten = records.forgotten(book);
    if (forgotten.equals(ForgottenRecords.NONE) || records.fill(book, fill.id()) != null) {
      return Answer.APPLY;
    }
    Fill original = fill.replaces() == null ? null : records.fill(book, fill.replaces());
    if (original != null) {
      // A correction takes its original's time, and so may be forgotten before the cancellation.
      return original.version() == Long.MAX_VALUE && forgotten.leastVersion() != Long.MAX_VALUE
          ? Answer.REFUSE
          : Answer.APPLY;
    }
    return fill.time() > forgotten.through()
            || fill.time() <= statedAt(book, records.balance(book, fill.symbol()))
        ? Answer.APPLY
        : Answer.REFUSE;
  }

  public Answer judge(Position position) {
    String book = position.portfolio();
    if (position.time() > records.forgotten(book).through()) {
      return Answer.APPLY;
    }
    Balance balance = records.balance(book, position.symbol());
    if (position.time() < statedAt(book, balance)) {
      return Answer.IGNORE;
    }
    if (balance == null) {
      return position.quantity() == 0 ? Answer.CONFIRM : Answer.REFUSE;
    }
    // With no position record of its own, it may have been closed, forgotten and bought again.
    boolean mayReopen = position.quantity() != 0 && balance.positionQuantity() == 0;
    return mayReopen || isWithinSum(book, position.symbol(), position.time())
        ? Answer.REFUSE
        : Answer.APPLY;
  }

  public Answer judge(WholeBook whole) {
    String book = whole.portfolio();
    if (whole.time() > records.forgotten(book).through()) {
      return Answer.APPLY;
    }
    if (whole.time() < records.wholeAt(book)) {
      return Answer.IGNORE;
    }
    return records.symbols(book).stream()
            .filter(symbol -> !whole.symbols().contains(symbol))
            .anyMatch(symbol -> isWithinSum(book, symbol, whole.time()))
        ? Answer.REFUSE
        : Answer.APPLY;
  }

  /** Whether a position record of this time would cover only some of the forgotten fills. */
  private boolean isWithinSum(String book, String symbol, long time) {
    Fill sum = records.fill(book, SUM + symbol);
    Balance balance = records.balance(book, symbol);
    return sum != null && balance != null && balance.firstFillTime() <= time && time < sum.time();
  }

  private long statedAt(String book, @Nullable Balance balance) {
    return balance == null ? records.wholeAt(book) : balance.positionTime();
  }

  /**
   * The id of the fill that this one corrects or cancels, if that is not known and may have been
   * forgotten; otherwise null.
   */
  public @Nullable String unknownOriginalOf(Fill fill) {
    boolean byId = fill.replaces() != null || fill.quantity() == 0;
    if (!byId && fill.version() == 0) {
      return null;
    }
    long leastVersion = records.forgotten(fill.portfolio()).leastVersion();
    String id = Objects.requireNonNullElse(fill.replaces(), fill.id());
    boolean isRevision =
        fill.version() > leastVersion && (leastVersion == 0 || fill.version() <= MOST_REVISIONS);
    return (byId ? leastVersion != Long.MAX_VALUE : isRevision)
            && records.fill(fill.portfolio(), id) == null
        ? id
        : null;
  }

  /**
   * The sums that were made with other splits than these, so that they may add up shares from both
   * sides of one.
   */
  public List<Fill> sumsUpsetBy(ShareChanges changes, Rescaling before) {
    List<Fill> upset = new ArrayList<>();
    for (String book : records.books(changes.symbol())) {
      Fill sum = records.fill(book, SUM + changes.symbol());
      Balance balance = records.balance(book, changes.symbol());
      if (sum != null
          && balance != null
          && sum.time() > balance.positionTime()
          && !stepsWithin(before, balance.firstFillTime(), sum.time())
              .equals(stepsWithin(changes.shares(), balance.firstFillTime(), sum.time()))) {
        upset.add(sum);
      }
    }
    return upset;
  }

  private static List<Rescaling.Step> stepsWithin(Rescaling shares, long from, long to) {
    return shares
        .steps()
        .subList(Math.min(shares.passed(from), shares.passed(to)), shares.passed(to));
  }
}
