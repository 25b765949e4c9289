package io.lowtide.ledger;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** Where a {@link Ledger} keeps what it has seen. */
public interface LedgerRecords {
  @Nullable Balance balance(String book, String symbol);

  void putBalance(String book, String symbol, Balance balance);

  /** The book is then no longer one of the symbol's {@link #books}. */
  void removeBalance(String book, String symbol);

  ForgottenRecords forgotten(String book);

  void putForgotten(String book, ForgottenRecords forgotten);

  @Nullable Fill fill(String book, String id);

  List<Fill> fills(String book, String symbol);

  /** Any other version of the fill has been removed. */
  void putFill(Fill fill);

  void removeFill(Fill fill);

  /** Of any version of a fill, if one was dated after the version that stood; otherwise null. */
  @Nullable Long latestTime(String book, String id);

  void putLatestTime(String book, String id, long time);

  void removeLatestTime(String book, String id);

  /** Those with a balance in a book. */
  List<String> symbols(String book);

  /** Those that have been added for a symbol. */
  List<String> books(String symbol);

  void addBook(String symbol, String book);

  /** When the book was last stated whole; {@link Long#MIN_VALUE} if never. */
  long wholeAt(String book);

  void putWholeAt(String book, long time);

  List<ShareChanges> shareChanges();

  void putShareChanges(ShareChanges changes);
}
