package io.lowtide.storage.types;

import com.fasterxml.jackson.annotation.JsonInclude;
import io.lowtide.ledger.Balance;
import io.lowtide.ledger.DayFills;
import io.lowtide.ledger.Exclusion;
import io.lowtide.ledger.Fill;
import io.lowtide.ledger.ForgottenRecords;
import io.lowtide.ledger.Holding;
import io.lowtide.ledger.Nav;
import io.lowtide.ledger.Position;
import io.lowtide.ledger.Restatement;
import io.lowtide.ledger.ShareChanges;
import io.lowtide.ledger.WholeBook;
import io.lowtide.math.Rescaling;
import java.math.BigDecimal;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The stored forms of positions, fills and balances. */
final class LedgerTypes {
  record StoredPosition(long time, String portfolio, String symbol, double quantity) {}

  record StoredWholeBook(long time, String portfolio, Set<String> symbols) {}

  record StoredFill(
      long time,
      String id,
      long version,
      String portfolio,
      String symbol,
      double quantity,
      @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable String replaces,
      @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable Double price,
      @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable String orderId) {}

  /** Format 1 has no {@code firstFillTime}, nor a holding's {@code heldSince}. */
  record StoredBalance(
      BigDecimal quantity,
      double positionQuantity,
      long positionTime,
      long time,
      @Nullable Long firstFillTime,
      @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable Long excludedAt,
      @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable DayFills fills,
      @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable Restatement restatement) {}

  record StoredDayFills(int date, double quantity, double cost, int unpriced) {}

  record StoredRestatement(long time, double quantity, BigDecimal filled) {}

  record StoredNav(long time, String portfolio, double amount, @Nullable String currency) {}

  record StoredHolding(
      String book,
      String symbol,
      double quantity,
      long time,
      @Nullable Long heldSince,
      @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable Boolean excluded,
      @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable DayFills fills) {}

  record StoredForgottenRecords(long through, long leastVersion) {}

  record StoredExclusion(long time, String portfolio, String symbol) {}

  record StoredShareChanges(String symbol, Rescaling shares) {}

  private LedgerTypes() {}

  static void addTo(StoredTypes types) {
    types.add(
        Position.class,
        StoredPosition.class,
        d -> new StoredPosition(d.time(), d.portfolio(), d.symbol(), d.quantity()),
        s -> new Position(s.time, s.portfolio, s.symbol, s.quantity));
    types.add(
        WholeBook.class,
        StoredWholeBook.class,
        d -> new StoredWholeBook(d.time(), d.portfolio(), d.symbols()),
        s -> new WholeBook(s.time, s.portfolio, s.symbols));
    types.add(
        Fill.class,
        StoredFill.class,
        d ->
            new StoredFill(
                d.time(),
                d.id(),
                d.version(),
                d.portfolio(),
                d.symbol(),
                d.quantity(),
                d.replaces(),
                Double.isNaN(d.price()) ? null : d.price(),
                d.orderId()),
        s ->
            new Fill(
                s.time,
                s.id,
                s.version,
                s.portfolio,
                s.symbol,
                s.quantity,
                s.replaces,
                Objects.requireNonNullElse(s.price, Double.NaN),
                s.orderId));
    types.add(
        DayFills.class,
        StoredDayFills.class,
        d -> new StoredDayFills(d.date(), d.quantity(), d.cost(), d.unpriced()),
        s -> new DayFills(s.date, s.quantity, s.cost, s.unpriced));
    types.add(
        Restatement.class,
        StoredRestatement.class,
        d -> new StoredRestatement(d.time(), d.quantity(), d.filled()),
        s -> new Restatement(s.time, s.quantity, s.filled));
    types.add(
        Nav.class,
        StoredNav.class,
        d -> new StoredNav(d.time(), d.portfolio(), d.amount(), d.currency()),
        s -> new Nav(s.time, s.portfolio, s.amount, s.currency));
    types.add(
        Balance.class,
        StoredBalance.class,
        d ->
            new StoredBalance(
                d.quantity(),
                d.positionQuantity(),
                d.positionTime(),
                d.time(),
                d.firstFillTime(),
                d.excludedAt() == Long.MIN_VALUE ? null : d.excludedAt(),
                unlessNone(d.fills()),
                d.restatement().equals(Restatement.NONE) ? null : d.restatement()),
        s ->
            new Balance(
                s.quantity,
                s.positionQuantity,
                s.positionTime,
                s.time,
                Objects.requireNonNullElse(s.firstFillTime, s.time),
                Objects.requireNonNullElse(s.excludedAt, Long.MIN_VALUE),
                Objects.requireNonNullElse(s.fills, DayFills.NONE),
                Objects.requireNonNullElse(s.restatement, Restatement.NONE)));
    types.add(
        Holding.class,
        StoredHolding.class,
        d ->
            new StoredHolding(
                d.book(),
                d.symbol(),
                d.quantity(),
                d.time(),
                d.heldSince(),
                d.excluded() ? true : null,
                unlessNone(d.fills())),
        s ->
            new Holding(
                s.book,
                s.symbol,
                s.quantity,
                s.time,
                Objects.requireNonNullElse(s.heldSince, s.time),
                s.excluded != null,
                Objects.requireNonNullElse(s.fills, DayFills.NONE)));
    types.add(
        ForgottenRecords.class,
        StoredForgottenRecords.class,
        d -> new StoredForgottenRecords(d.through(), d.leastVersion()),
        s -> new ForgottenRecords(s.through, s.leastVersion));
    types.add(
        Exclusion.class,
        StoredExclusion.class,
        d -> new StoredExclusion(d.time(), d.portfolio(), d.symbol()),
        s -> new Exclusion(s.time, s.portfolio, s.symbol));
    types.add(
        ShareChanges.class,
        StoredShareChanges.class,
        d -> new StoredShareChanges(d.symbol(), d.shares()),
        s -> new ShareChanges(s.symbol, s.shares));
  }

  private static @Nullable DayFills unlessNone(DayFills fills) {
    return fills.equals(DayFills.NONE) ? null : fills;
  }
}
