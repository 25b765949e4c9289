package io.lowtide.engine.message;

import io.lowtide.ledger.Exclusion;
import io.lowtide.ledger.Fill;
import io.lowtide.ledger.Holding;
import io.lowtide.ledger.Ledger;
import io.lowtide.ledger.Position;
import io.lowtide.ledger.Rejection;
import io.lowtide.ledger.ShareChanges;
import io.lowtide.ledger.WholeBook;
import java.util.List;

/** A message for the partition that owns a book. */
public sealed interface ToLedger extends Message
    permits LoadNews,
        ToLedger.NewPosition,
        ToLedger.NewWholeBook,
        ToLedger.NewExclusion,
        ToLedger.NewFill,
        ToLedger.NewShares,
        ToLedger.NewRejection,
        NewDay,
        Dismissed {
  /** Returns the holdings that it changes. */
  List<Holding> applyTo(Ledger ledger);

  record NewPosition(Position position) implements ToLedger {
    @Override
    public List<Holding> applyTo(Ledger ledger) {
      return ledger.apply(position);
    }
  }

  record NewWholeBook(WholeBook book) implements ToLedger {
    @Override
    public List<Holding> applyTo(Ledger ledger) {
      return ledger.apply(book);
    }
  }

  record NewExclusion(Exclusion exclusion) implements ToLedger {
    @Override
    public List<Holding> applyTo(Ledger ledger) {
      return ledger.apply(exclusion);
    }
  }

  record NewFill(Fill fill) implements ToLedger {
    @Override
    public List<Holding> applyTo(Ledger ledger) {
      return ledger.apply(fill);
    }
  }

  record NewShares(ShareChanges changes) implements ToLedger {
    @Override
    public List<Holding> applyTo(Ledger ledger) {
      return ledger.apply(changes);
    }
  }

  record NewRejection(Rejection rejection) implements ToLedger {
    @Override
    public List<Holding> applyTo(Ledger ledger) {
      ledger.rejections().add(rejection);
      return List.of();
    }
  }
}
