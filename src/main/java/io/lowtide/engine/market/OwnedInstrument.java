package io.lowtide.engine.market;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.lowtide.market.Profile;
import io.lowtide.market.estimation.InstrumentMarket;
import org.jspecify.annotations.Nullable;

/** An instrument in the market partition that owns it. */
final class OwnedInstrument {
  final byte[] symbol;
  final InstrumentMarket market;

  /** The last that this process sent. */
  @Nullable Profile profileSent;

  /** An instrument record has been sent for it. */
  boolean hasRecord;

  /** An option or a future is written on it. */
  boolean isUnderlying;

  /** It has changed since the last commit. */
  boolean unsaved;

  /** Its estimate goes out at the next commit. */
  boolean unsent;

  /** Its history is still arriving, so nothing should be concluded from its estimates. */
  boolean loading;

  OwnedInstrument(InstrumentMarket market) {
    this.symbol = market.instrument().symbol().getBytes(UTF_8);
    this.market = market;
  }

  String name() {
    return market.instrument().symbol();
  }
}
