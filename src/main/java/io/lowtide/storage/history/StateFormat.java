package io.lowtide.storage.history;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.lowtide.doubts.Dismissal;
import io.lowtide.engine.message.EstimateBatch;
import io.lowtide.engine.message.SymbolTable;
import io.lowtide.ledger.Holding;
import io.lowtide.ledger.Nav;
import io.lowtide.market.Estimate;
import io.lowtide.market.Profile;
import io.lowtide.portfolio.MarketState;
import io.lowtide.portfolio.SuppliedCorrelations;
import io.lowtide.storage.StoredFormat;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NoSuchElementException;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A {@link MarketState} as the pages of a stored time. They hold the holdings, and refer to shared
 * pages of the market, which hold the estimates and refer to the profiles.
 */
public final class StateFormat {
  /** A row of a matrix of 2,000 symbols takes 18 kB. */
  private static final int MATRIX_ROWS_A_PAGE = 20;

  /**
   * @param market the digests of its {@link MarketPage}s
   * @param matrix the digests of its {@link MatrixPage}s
   */
  record Head(
      long staleClock,
      long newestPrice,
      int date,
      List<Nav> navs,
      List<String> market,
      List<String> matrix) {}

  record Page(List<Holding> holdings, List<Dismissal> dismissals) {}

  /**
   * @param profiles their digests, by symbol
   */
  record MarketPage(Map<String, String> profiles, List<byte[]> estimates) {}

  record MatrixPage(Map<String, double[]> loadings) {}

  private StateFormat() {}

  /** The {@link HistoryRecord.Content#STATE} pages. What they refer to goes to {@code shared}. */
  public static List<byte[]> write(MarketState state, SharedContents shared) {
    List<String> market =
        shared.sendOnce(
            "market",
            List.of(state.profiles(), state.estimates()),
            () ->
                pagesOf(state.profiles().keySet().stream().sorted().toList(), HistoryRecord.PAGE)
                    .map(symbols -> marketPage(symbols, state, shared))
                    .toList());
    SuppliedCorrelations correlations = state.correlations();
    List<String> matrix =
        correlations == null
            ? List.of()
            : shared.sendOnce("matrix", correlations, () -> matrixPages(correlations));
    Head head =
        new Head(
            state.staleClock(), state.newestPrice(), state.date(), state.navs(), market, matrix);
    return Stream.of(
            Stream.of(encode(Head.class, head)),
            pagesOf(state.holdings(), HistoryRecord.PAGE)
                .map(page -> encode(Page.class, new Page(page, List.of()))),
            pagesOf(state.dismissals(), HistoryRecord.PAGE)
                .map(page -> encode(Page.class, new Page(List.of(), page))))
        .flatMap(pages -> pages)
        .toList();
  }

  private static byte[] marketPage(List<String> symbols, MarketState state, SharedContents shared) {
    Map<String, String> profiles = new TreeMap<>();
    List<byte[]> estimates = new ArrayList<>();
    EstimateBatch.Writer writer =
        new EstimateBatch.Writer(batch -> estimates.add(encode(EstimateBatch.class, batch)));
    for (String symbol : symbols) {
      Profile profile = requireNonNull(state.profiles().get(symbol));
      List<String> digests =
          shared.sendOnce(
              "profile|" + symbol, profile, () -> List.of(encode(Profile.class, profile)));
      profiles.put(symbol, digests.get(0));
      writer.add(symbol.getBytes(UTF_8), state.estimates().getOrDefault(symbol, Estimate.NONE));
    }
    writer.flush();
    return encode(MarketPage.class, new MarketPage(profiles, estimates));
  }

  private static List<byte[]> matrixPages(SuppliedCorrelations correlations) {
    Map<String, double[]> rows = new TreeMap<>(correlations.loadings());
    return pagesOf(List.copyOf(rows.entrySet()), MATRIX_ROWS_A_PAGE)
        .map(
            page -> {
              Map<String, double[]> its = new TreeMap<>();
              page.forEach(row -> its.put(row.getKey(), row.getValue()));
              return encode(MatrixPage.class, new MatrixPage(its));
            })
        .toList();
  }

  /**
   * @param pages all of a stored time's {@link HistoryRecord.Content#STATE} pages, in order
   * @param shared gives the contents of those {@link HistoryRecord.Shared} records that it has, by
   *     digest. It is called again as the state's profiles are first used.
   * @throws NoSuchElementException if one that is needed is missing
   */
  public static MarketState read(
      List<byte[]> pages, Function<Collection<String>, Map<String, byte[]>> shared) {
    Head head = decode(Head.class, pages.get(0));
    List<Page> rest = pages.stream().skip(1).map(page -> decode(Page.class, page)).toList();
    Map<String, String> digests = new HashMap<>();
    Map<String, Estimate> estimates = new HashMap<>();
    SymbolTable<String> symbols = new SymbolTable<>(symbol -> symbol);
    for (MarketPage page : fetch(MarketPage.class, head.market(), shared)) {
      digests.putAll(page.profiles());
      page.estimates()
          .forEach(batch -> decode(EstimateBatch.class, batch).forEach(symbols, estimates::put));
    }
    List<Holding> holdings = rest.stream().flatMap(page -> page.holdings().stream()).toList();
    Map<String, Profile> profiles =
        new StoredProfiles(
            digests,
            holdings.stream().map(Holding::symbol).collect(Collectors.toSet()),
            wanted -> fetch(Profile.class, wanted, shared));
    Map<String, double[]> loadings = new HashMap<>();
    fetch(MatrixPage.class, head.matrix(), shared)
        .forEach(page -> loadings.putAll(page.loadings()));
    return new MarketState(
        profiles,
        estimates,
        loadings.isEmpty() ? null : new SuppliedCorrelations(loadings),
        holdings,
        head.navs(),
        rest.stream().flatMap(page -> page.dismissals().stream()).toList(),
        head.staleClock(),
        head.newestPrice(),
        head.date());
  }

  private static <T> List<T> fetch(
      Class<T> type,
      List<String> digests,
      Function<Collection<String>, Map<String, byte[]>> shared) {
    Map<String, byte[]> found = shared.apply(digests);
    List<T> values = new ArrayList<>();
    for (String digest : digests) {
      byte[] content = found.get(digest);
      if (content == null) {
        throw new NoSuchElementException("a part of the market at that time is not stored");
      }
      values.add(decode(type, content));
    }
    return values;
  }

  /** No page is empty. */
  public static <T> Stream<List<T>> pagesOf(List<T> all, int size) {
    return IntStream.iterate(0, from -> from < all.size(), from -> from + size)
        .mapToObj(from -> all.subList(from, Math.min(all.size(), from + size)));
  }

  private static <T> byte[] encode(Class<T> type, T value) {
    return StoredFormat.INSTANCE.encode(type, value);
  }

  private static <T> T decode(Class<T> type, byte[] bytes) {
    return StoredFormat.INSTANCE.decode(type, bytes);
  }
}
