package io.lowtide.engine.message;

import io.lowtide.doubts.Dismissal;
import io.lowtide.ledger.Fill;
import io.lowtide.ledger.Holding;
import io.lowtide.ledger.Nav;
import io.lowtide.ledger.Rejection;
import io.lowtide.limits.ChangeNote;
import io.lowtide.limits.Limit;
import io.lowtide.market.MinutePrices;
import io.lowtide.market.Profile;
import io.lowtide.portfolio.CorrelationRow;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A message for the partitions that own portfolios. */
public sealed interface ToRisk extends Message
    permits EstimateBatch,
        LoadNews,
        ToRisk.NewProfile,
        ToRisk.UnderlyingMinutes,
        ToRisk.Holdings,
        ToRisk.NewNav,
        ToRisk.NewLimit,
        ToRisk.LimitChange,
        ToRisk.MatrixRow,
        ToRisk.FinishedMinutes,
        ToRisk.Rejected,
        ToRisk.Forgotten,
        NewDay,
        Dismissed {
  void applyTo(Handler handler);

  interface Handler {
    void estimates(EstimateBatch batch);

    void profile(Profile profile);

    void underlyingMinutes(UnderlyingMinutes minutes);

    void holdings(Holdings holdings);

    void nav(Nav nav);

    void limit(Limit limit);

    void limitChange(LimitChange change);

    void matrixRow(MatrixRow row);

    void finishedMinutes(FinishedMinutes finished);

    void rejected(Rejected rejected);

    void dismissal(Dismissal dismissal);

    void forgotten(List<String> symbols);

    void newDay(NewDay day);
  }

  record NewProfile(Profile profile) implements ToRisk {
    @Override
    public void applyTo(Handler handler) {
      handler.profile(profile);
    }
  }

  /** The minutes of an option's underlying that have changed. Its estimate follows. */
  record UnderlyingMinutes(String symbol, List<MinutePrices> minutes) implements ToRisk {
    @Override
    public void applyTo(Handler handler) {
      handler.underlyingMinutes(this);
    }
  }

  /**
   * Books' holdings, for one portfolio that they belong to.
   *
   * @param byFill limits must see this change on its own
   * @param orderFill the fill behind it, if that names an order and the portfolio is its book
   */
  record Holdings(
      String portfolio, List<Holding> holdings, boolean byFill, @Nullable Fill orderFill)
      implements ToRisk {
    public Holdings(String portfolio, List<Holding> holdings, boolean byFill) {
      this(portfolio, holdings, byFill, null);
    }

    @Override
    public void applyTo(Handler handler) {
      handler.holdings(this);
    }
  }

  record NewNav(Nav nav) implements ToRisk {
    @Override
    public void applyTo(Handler handler) {
      handler.nav(nav);
    }
  }

  record NewLimit(Limit limit) implements ToRisk {
    @Override
    public void applyTo(Handler handler) {
      handler.limit(limit);
    }
  }

  /** For the audit trail, which the first partition keeps. */
  record LimitChange(Limit limit, ChangeNote note) implements ToRisk {
    @Override
    public void applyTo(Handler handler) {
      handler.limitChange(this);
    }
  }

  /** With where it came from, since only the whole matrix can be found invalid. */
  record MatrixRow(CorrelationRow row, int partition, long offset) implements ToRisk {
    @Override
    public void applyTo(Handler handler) {
      handler.matrixRow(this);
    }
  }

  /**
   * Finished minutes that had a tick, in order.
   *
   * @param until the first minute that is not finished
   */
  record FinishedMinutes(List<Integer> minutes, int until) implements ToRisk {
    @Override
    public void applyTo(Handler handler) {
      handler.finishedMinutes(this);
    }
  }

  /** All the rejected records that a book still lacks, for one portfolio that it belongs to. */
  record Rejected(String portfolio, String book, List<Rejection> rejections) implements ToRisk {
    @Override
    public void applyTo(Handler handler) {
      handler.rejected(this);
    }
  }

  /** The market no longer follows these. A profile comes first if it takes one up again. */
  record Forgotten(List<String> symbols) implements ToRisk {
    @Override
    public void applyTo(Handler handler) {
      handler.forgotten(symbols);
    }
  }
}
