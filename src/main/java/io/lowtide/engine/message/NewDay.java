package io.lowtide.engine.message;

import io.lowtide.ledger.Holding;
import io.lowtide.ledger.Ledger;
import java.util.List;

/**
 * A market day has begun, so every partition may forget what is now too old.
 *
 * @param start of that day
 * @param keptFrom the start of the oldest of the {@code engine.bookDays} before it; {@code
 *     Nanos.NONE} if there have not been so many
 */
public record NewDay(long start, long keptFrom) implements ToLedger, ToRisk {
  @Override
  public void applyTo(ToRisk.Handler handler) {
    handler.newDay(this);
  }

  /** It is for the stage, and changes no holding. */
  @Override
  public List<Holding> applyTo(Ledger ledger) {
    return List.of();
  }
}
