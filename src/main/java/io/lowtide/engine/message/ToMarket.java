package io.lowtide.engine.message;

import io.lowtide.ledger.Holding;
import io.lowtide.market.Bar;
import io.lowtide.market.Instrument;
import io.lowtide.market.Split;
import java.util.List;

/** A message for the partition that owns an instrument. */
public sealed interface ToMarket extends Message
    permits MinuteBatch,
        LoadNews,
        ToMarket.Bars,
        ToMarket.RecentBar,
        ToMarket.NewInstrument,
        ToMarket.Referenced,
        ToMarket.NewSplit,
        ToMarket.TickProgress,
        ToMarket.Holders {
  void applyTo(Handler handler);

  interface Handler {
    void minutes(MinuteBatch batch);

    void bars(Bars batch);

    void recentBar(RecentBar recent);

    void instrument(Instrument instrument);

    void referenced(Referenced referenced);

    void split(Split split);

    void tickProgress(TickProgress progress);

    void holders(List<Holding> holdings);
  }

  record Bars(List<Bar> bars) implements ToMarket {
    @Override
    public void applyTo(Handler handler) {
      handler.bars(this);
    }
  }

  /**
   * A bar that only its instrument's record can show to be valid, with where it came from: its date
   * may not have begun in its own market, or its close is not above 0.
   */
  record RecentBar(Bar bar, String topic, int partition, long offset) implements ToMarket {
    @Override
    public void applyTo(Handler handler) {
      handler.recentBar(this);
    }
  }

  record NewInstrument(Instrument instrument) implements ToMarket {
    @Override
    public void applyTo(Handler handler) {
      handler.instrument(instrument);
    }
  }

  /**
   * A limit or another instrument's terms name this symbol, so its ticks are needed.
   *
   * @param isUnderlying of an option, whose volatility is implied at the price of its own time, or
   *     of a future, which may be one's
   */
  record Referenced(String symbol, boolean isUnderlying) implements ToMarket {
    @Override
    public void applyTo(Handler handler) {
      handler.referenced(this);
    }
  }

  record NewSplit(Split split) implements ToMarket {
    @Override
    public void applyTo(Handler handler) {
      handler.split(split);
    }
  }

  /**
   * Tells liquidity alerts which minutes they may judge.
   *
   * @param reached the source has sent all of the minutes before this one
   * @param minutes those in which it has seen ticks since it last said
   * @param quiet it is not to be waited for, until it says otherwise
   */
  record TickProgress(String source, int reached, List<Integer> minutes, boolean quiet)
      implements ToMarket {
    /** For {@code reached}. */
    public static final int NO_MINUTE = Integer.MIN_VALUE;

    private static final String LEDGER = "|ledger|";

    /** The source by which one ledger says how far it has told the holders of a load. */
    public static String ledgerSource(String load, int partition) {
      return load + LEDGER + partition;
    }

    public static boolean isLedgerSource(String source) {
      return source.contains(LEDGER);
    }

    @Override
    public void applyTo(Handler handler) {
      handler.tickProgress(this);
    }
  }

  /** Positions that have opened or closed, so that alerts can name the books. */
  record Holders(List<Holding> holdings) implements ToMarket {
    @Override
    public void applyTo(Handler handler) {
      handler.holders(holdings);
    }
  }
}
