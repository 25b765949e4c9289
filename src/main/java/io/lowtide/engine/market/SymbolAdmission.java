package io.lowtide.engine.market;

import io.lowtide.engine.EngineConfig;
import io.lowtide.market.ticks.IgnoreReason;
import java.util.List;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.apache.commons.io.FilenameUtils;
import org.jspecify.annotations.Nullable;

/**
 * Decides whether to start following a symbol, so that a feed of everything cannot fill the heap.
 */
final class SymbolAdmission {
  private final List<String> follow;
  private final long mostHere;
  private final @Nullable String benchmark;
  private final Pattern rate;
  private final OwnedInstruments instruments;
  private final Predicate<String> isHeld;

  SymbolAdmission(EngineConfig config, OwnedInstruments instruments, Predicate<String> isHeld) {
    this.instruments = instruments;
    this.isHeld = isHeld;
    follow = config.pace().follow();
    mostHere = (config.pace().maxSymbols() - 1L) / config.partitions() + 1;
    benchmark = config.settings().model().benchmark();
    rate = Pattern.compile("[A-Z]{3,5}%1$s|%1$s[A-Z]{3,5}".formatted(config.settings().currency()));
  }

  /** Whether it is held, or a holding or a limit may rest on it. */
  boolean isNeeded(String symbol) {
    return isHeld.test(symbol)
        || instruments.isReferenced(symbol)
        || symbol.equals(benchmark)
        || rate.matcher(symbol).matches();
  }

  /** Whether {@code engine.follow} names it. */
  boolean isNamed(String symbol) {
    return follow.stream().anyMatch(pattern -> FilenameUtils.wildcardMatch(symbol, pattern));
  }

  /**
   * For the ticks of a symbol that is not followed. Null if it is to be.
   *
   * @param ofLoad whose ticks come here before the ledger has said what it holds
   */
  @Nullable IgnoreReason refusalOf(String symbol, boolean ofLoad) {
    if (isNeeded(symbol)) {
      return null;
    }
    if ((!ofLoad || isCrowded()) && !isNamed(symbol)) {
      return IgnoreReason.NOT_FOLLOWED;
    }
    return instruments.all().size() < mostHere ? null : IgnoreReason.TOO_MANY_SYMBOLS;
  }

  /** Records and bars have twice the room, so that no feed of ticks keeps them out. */
  boolean takesRecordsOf(String symbol) {
    return instruments.all().size() < 2 * mostHere || instruments.has(symbol) || isNeeded(symbol);
  }

  boolean isCrowded() {
    return instruments.all().size() > mostHere / 2;
  }
}
