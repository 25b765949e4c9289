package io.lowtide.history;

import com.fasterxml.jackson.databind.JsonNode;
import io.lowtide.engine.OperatingException;
import io.lowtide.history.StoredTimes.Stored;
import io.lowtide.ledger.Holding;
import io.lowtide.portfolio.MarketState;
import io.lowtide.records.output.JsonRecords;
import io.lowtide.storage.history.HistoryRecord.Content;
import io.lowtide.storage.history.StateFormat;
import java.sql.SQLException;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Reads the market and the holdings of stored times. A state reads its profiles as they are used,
 * so using one may throw as {@link #read} does.
 */
public final class StoredStates {
  /** A symbol's profile takes about 20 kB of memory in each state. */
  public static final int MOST_SYMBOLS = 5_000;

  private interface Transactions {
    <T> T run(Database.Work<T> work);
  }

  private final Transactions transactions;

  StoredStates(Database database) {
    transactions = database::transact;
  }

  /** Within a transaction that is open. */
  StoredStates(Sql sql) {
    transactions =
        new Transactions() {
          @Override
          public <T> T run(Database.Work<T> work) {
            try {
              return work.in(sql);
            } catch (SQLException failure) {
              throw Database.unavailable(failure);
            }
          }
        };
  }

  public static boolean isTooLarge(MarketState state) {
    return state.holdings().stream().map(Holding::symbol).distinct().count() > MOST_SYMBOLS;
  }

  /**
   * @throws OperatingException if some of it had left the topic before history read it
   */
  public MarketState read(Stored stored) {
    List<byte[]> pages = transactions.run(sql -> StoredTimes.pages(sql, stored, Content.STATE));
    if (pages.isEmpty()) {
      throw lacking(stored);
    }
    List<String> flags =
        transactions.run(sql -> StoredTimes.risk(sql, stored)).stream()
            .flatMap(risk -> risk.path("flags").valueStream())
            .map(JsonNode::asText)
            .toList();
    return StateFormat.read(pages, digests -> market(digests, stored))
        .withPastDoubts(doubt -> flags.contains(doubt.name()));
  }

  private Map<String, byte[]> market(Collection<String> digests, Stored stored) {
    Map<String, byte[]> found = new HashMap<>();
    transactions
        .run(
            sql ->
                sql.list(
                    "select digest, content from stored_market where digest = any(?)",
                    row -> Map.entry(row.getString(1), row.getBytes(2)),
                    sql.connection().createArrayOf("varchar", digests.toArray())))
        .forEach(each -> found.put(each.getKey(), each.getValue()));
    if (!found.keySet().containsAll(digests)) {
      throw lacking(stored);
    }
    return found;
  }

  private static OperatingException lacking(Stored stored) {
    return new OperatingException(
        "history lacks a part of the market at " + JsonRecords.time(stored.time()), null);
  }
}
