package io.lowtide.storage.types;

import com.fasterxml.jackson.annotation.JsonInclude;
import io.lowtide.engine.market.MarketStore;
import io.lowtide.engine.message.NewDay;
import io.lowtide.engine.message.ToLedger;
import io.lowtide.engine.message.ToMarket;
import io.lowtide.engine.message.ToRisk;
import io.lowtide.ledger.Exclusion;
import io.lowtide.ledger.Fill;
import io.lowtide.ledger.Holding;
import io.lowtide.ledger.Nav;
import io.lowtide.ledger.Position;
import io.lowtide.ledger.ShareChanges;
import io.lowtide.ledger.WholeBook;
import io.lowtide.limits.ChangeNote;
import io.lowtide.limits.Limit;
import io.lowtide.market.Bar;
import io.lowtide.market.Day;
import io.lowtide.market.Instrument;
import io.lowtide.market.Profile;
import io.lowtide.market.Split;
import io.lowtide.portfolio.CorrelationRow;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The stored forms of the stages' messages, and of their pages. */
final class MessageTypes {
  record StoredBars(List<Bar> bars) {}

  record StoredRecentBar(Bar bar, String topic, int partition, long offset) {}

  record StoredTickProgress(String source, int reached, List<Integer> minutes, boolean quiet) {}

  record StoredHolders(List<Holding> holdings) {}

  record StoredHoldings(
      String portfolio,
      List<Holding> holdings,
      boolean byFill,
      @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable Fill orderFill) {}

  record StoredLimitChange(Limit limit, ChangeNote note) {}

  record StoredMatrixRow(CorrelationRow row, int partition, long offset) {}

  record StoredFinishedMinutes(List<Integer> minutes, int until) {}

  record StoredNewDay(long start, long keptFrom) {}

  record StoredForgotten(List<String> symbols) {}

  record StoredPage(List<Day> days) {}

  record StoredSplits(List<Split> splits) {}

  private MessageTypes() {}

  static void addTo(StoredTypes types) {
    types.add(
        ToMarket.NewInstrument.class,
        Instrument.class,
        d -> d.instrument(),
        ToMarket.NewInstrument::new);
    types.add(ToRisk.NewNav.class, Nav.class, d -> d.nav(), ToRisk.NewNav::new);
    types.add(ToMarket.NewSplit.class, Split.class, d -> d.split(), ToMarket.NewSplit::new);
    types.add(
        ToLedger.NewPosition.class, Position.class, d -> d.position(), ToLedger.NewPosition::new);
    types.add(
        ToLedger.NewWholeBook.class, WholeBook.class, d -> d.book(), ToLedger.NewWholeBook::new);
    types.add(
        ToLedger.NewExclusion.class,
        Exclusion.class,
        d -> d.exclusion(),
        ToLedger.NewExclusion::new);
    types.add(ToLedger.NewFill.class, Fill.class, d -> d.fill(), ToLedger.NewFill::new);
    types.add(
        ToLedger.NewShares.class, ShareChanges.class, d -> d.changes(), ToLedger.NewShares::new);
    types.add(ToRisk.NewProfile.class, Profile.class, d -> d.profile(), ToRisk.NewProfile::new);
    types.add(ToRisk.NewLimit.class, Limit.class, d -> d.limit(), ToRisk.NewLimit::new);
    types.add(
        ToMarket.Bars.class,
        StoredBars.class,
        d -> new StoredBars(d.bars()),
        s -> new ToMarket.Bars(s.bars));
    types.add(
        ToMarket.RecentBar.class,
        StoredRecentBar.class,
        d -> new StoredRecentBar(d.bar(), d.topic(), d.partition(), d.offset()),
        s -> new ToMarket.RecentBar(s.bar, s.topic, s.partition, s.offset));
    types.add(
        ToMarket.TickProgress.class,
        StoredTickProgress.class,
        d -> new StoredTickProgress(d.source(), d.reached(), d.minutes(), d.quiet()),
        s -> new ToMarket.TickProgress(s.source, s.reached, s.minutes, s.quiet));
    types.add(
        ToMarket.Holders.class,
        StoredHolders.class,
        d -> new StoredHolders(d.holdings()),
        s -> new ToMarket.Holders(s.holdings));
    types.add(
        ToRisk.Holdings.class,
        StoredHoldings.class,
        d -> new StoredHoldings(d.portfolio(), d.holdings(), d.byFill(), d.orderFill()),
        s -> new ToRisk.Holdings(s.portfolio, s.holdings, s.byFill, s.orderFill));
    types.add(
        ToRisk.LimitChange.class,
        StoredLimitChange.class,
        d -> new StoredLimitChange(d.limit(), d.note()),
        s -> new ToRisk.LimitChange(s.limit, s.note));
    types.add(
        ToRisk.MatrixRow.class,
        StoredMatrixRow.class,
        d -> new StoredMatrixRow(d.row(), d.partition(), d.offset()),
        s -> new ToRisk.MatrixRow(s.row, s.partition, s.offset));
    types.add(
        ToRisk.FinishedMinutes.class,
        StoredFinishedMinutes.class,
        d -> new StoredFinishedMinutes(d.minutes(), d.until()),
        s -> new ToRisk.FinishedMinutes(s.minutes, s.until));
    types.add(
        NewDay.class,
        StoredNewDay.class,
        d -> new StoredNewDay(d.start(), d.keptFrom()),
        s -> new NewDay(s.start, s.keptFrom));
    types.add(
        ToRisk.Forgotten.class,
        StoredForgotten.class,
        d -> new StoredForgotten(d.symbols()),
        s -> new ToRisk.Forgotten(s.symbols));
    types.add(
        MarketStore.Page.class,
        StoredPage.class,
        d -> new StoredPage(d.days()),
        s -> new MarketStore.Page(s.days));
    types.add(
        MarketStore.SplitList.class,
        StoredSplits.class,
        d -> new StoredSplits(d.splits()),
        s -> new MarketStore.SplitList(s.splits));
  }
}
