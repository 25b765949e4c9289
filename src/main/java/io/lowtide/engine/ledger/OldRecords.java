package io.lowtide.engine.ledger;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.lowtide.engine.StageContext;
import io.lowtide.engine.Timer;
import io.lowtide.engine.input.Input;
import io.lowtide.engine.input.Origin;
import io.lowtide.engine.input.Reject;
import io.lowtide.engine.message.NewDay;
import io.lowtide.engine.message.ToLedger;
import io.lowtide.engine.state.PrefixedStore;
import io.lowtide.engine.state.Store;
import io.lowtide.ledger.Fill;
import io.lowtide.ledger.Ledger;
import io.lowtide.ledger.LedgerMemory;
import io.lowtide.ledger.Position;
import io.lowtide.ledger.Rejection;
import io.lowtide.ledger.WholeBook;
import io.lowtide.market.Nanos;
import java.util.ArrayDeque;
import java.util.List;
import java.util.Objects;
import java.util.Queue;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Has a ledger partition forget its old records, a share at a time, and puts in doubt the books
 * whose new records it can no longer place.
 */
final class OldRecords {
  /** The balances and fills read in one transaction. */
  private static final int READS_A_SHARE = 5_000;

  private static final String TOO_OLD =
      "dated in the time that its book has forgotten (engine.bookDays), so it may be a repeat";

  private static final String SPLIT_TOO_OLD =
      "a split is dated among fills that have been forgotten (engine.bookDays)";

  private final StageContext context;
  private final StoredLedger records;
  private final Ledger ledger;
  private final LedgerMemory memory;
  private final PrefixedStore<Long> storedNewest;

  /** Until its round has ended. */
  private final PrefixedStore<Long> storedKeptFrom;

  private final Queue<List<String>> unchecked = new ArrayDeque<>();
  private final Timer shares;

  /** The start of the UTC date of the newest position record or fill. */
  private long newest;

  private long keptFrom;
  private boolean roundDue;

  OldRecords(StageContext context, StoredLedger records, Ledger ledger) {
    this.context = context;
    this.records = records;
    this.ledger = ledger;
    memory = new LedgerMemory(records, context.config().settings().session()::dateOf);
    storedNewest = context.backup(Store.LEDGER, "newest-date", Long.class);
    storedKeptFrom = context.backup(Store.LEDGER, "kept-from", Long.class);
    newest = Objects.requireNonNullElse(storedNewest.get(), 0L);
    keptFrom = Objects.requireNonNullElse(storedKeptFrom.get(), Nanos.NONE);
    roundDue = keptFrom != Nanos.NONE;
    shares = context.work(Timer.BEAT, () -> {});
    shares.set(roundDue);
  }

  /** Call before a message is applied. Returns whether it is to be. */
  boolean admits(ToLedger message) {
    if (message instanceof ToLedger.NewFill each) {
      return admits(each.fill());
    } else if (message instanceof ToLedger.NewPosition each) {
      Position position = each.position();
      LedgerMemory.Answer answer = memory.judge(position);
      if (answer == LedgerMemory.Answer.CONFIRM) {
        ledger.rejections().accepted(position);
      }
      return follow(
          answer,
          new Input.OfPosition(position),
          position.portfolio(),
          position.symbol(),
          position.time());
    } else if (message instanceof ToLedger.NewWholeBook each) {
      WholeBook whole = each.book();
      return follow(
          memory.judge(whole), new Input.OfWholeBook(whole), whole.portfolio(), null, whole.time());
    } else if (message instanceof ToLedger.NewShares each) {
      for (Fill sum :
          memory.sumsUpsetBy(each.changes(), ledger.sharesOf(each.changes().symbol()))) {
        doubt(sum.portfolio(), sum.symbol(), sum.time(), SPLIT_TOO_OLD);
      }
    } else if (message instanceof NewDay day && day.keptFrom() != Nanos.NONE) {
      // Ticks may be read far ahead of fills, as when past days are sent with no markers.
      keptFrom = Math.min(day.keptFrom(), newest - Nanos.DAY);
      storedKeptFrom.put(keptFrom);
      roundDue = true;
    }
    return true;
  }

  private boolean admits(Fill fill) {
    String book = fill.portfolio();
    if (!follow(memory.judge(fill), new Input.OfFill(fill), book, fill.symbol(), fill.time())) {
      return false;
    }
    memory.noteVersion(fill);
    Fill known = records.fill(book, fill.id());
    if (known != null && known.version() > fill.version()) {
      ledger.rejections().withdraw(book, () -> unknownOriginal(fill.id()));
    }
    String original = memory.unknownOriginalOf(fill);
    if (original != null) {
      doubt(book, fill.symbol(), fill.time(), unknownOriginal(original));
    }
    return true;
  }

  private static String unknownOriginal(String id) {
    return "fill %s is corrected, but has not come or has been forgotten (engine.bookDays)"
        .formatted(id);
  }

  private boolean follow(
      LedgerMemory.Answer answer, Input input, String book, @Nullable String symbol, long time) {
    if (time - Nanos.DAY >= newest) {
      newest = time - time % Nanos.DAY;
      storedNewest.put(newest);
    }
    if (answer == LedgerMemory.Answer.REFUSE) {
      doubt(book, symbol, time, "a record is " + TOO_OLD);
      String topic = context.config().topicOf().apply(input.kind());
      Origin origin = new Origin(topic, -1, -1, input.key().getBytes(UTF_8), null);
      context.outputs().reject(new Reject(origin, TOO_OLD, input));
    }
    return answer == LedgerMemory.Answer.APPLY;
  }

  private void doubt(String book, @Nullable String symbol, long time, String reason) {
    ledger
        .rejections()
        .add(new Rejection(book, symbol, null, 0, time, context.wallClock(), reason));
  }

  /**
   * Does a share of the work, before a commit.
   *
   * @param mayForget false while older records may be on their way
   */
  void advance(BooleanSupplier mayForget) {
    boolean working = (roundDue || !unchecked.isEmpty()) && mayForget.getAsBoolean();
    if (working && roundDue) {
      roundDue = false;
      unchecked.clear();
      records.forEachLatestTime(
          (names, time) -> {
            if (time < keptFrom) {
              memory.forgetLatestTime(names.get(0), names.get(1), time);
            }
          });
      records.forEachBalance(unchecked::add);
    }
    for (int reads = 0; working && reads < READS_A_SHARE && !unchecked.isEmpty(); reads++) {
      List<String> names = unchecked.remove();
      reads += memory.forget(names.get(0), names.get(1), keptFrom, ledger.sharesOf(names.get(1)));
    }
    if (working && unchecked.isEmpty()) {
      storedKeptFrom.remove();
    }
    shares.set(working && !unchecked.isEmpty());
  }
}
