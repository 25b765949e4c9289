package io.lowtide.bench.workload;

import io.lowtide.analysis.DataSet;
import io.lowtide.analysis.ListedData;
import io.lowtide.analysis.OfflineEngine;
import io.lowtide.analysis.Report;
import io.lowtide.engine.input.Input;
import io.lowtide.ledger.Position;
import io.lowtide.limits.Limit;
import io.lowtide.market.Bar;
import io.lowtide.market.Instrument;
import io.lowtide.market.Nanos;
import io.lowtide.market.Settings;
import io.lowtide.measures.Measure;
import io.lowtide.portfolio.Portfolio;
import io.lowtide.simulation.SimulatedStock;
import io.lowtide.simulation.SimulatedStock.Traits;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;

/**
 * The benchmark's simulated firm, the same for the same scale: 2,000 instruments with 250 days of
 * returns, and 200 books of 100 positions under 20 desks under one fund. The scale multiplies the
 * instruments and each book's positions.
 */
public final class Workload {
  public static final LocalDate TODAY = LocalDate.of(2024, 3, 4);
  public static final long START = TODAY.toEpochDay() * Nanos.DAY + 14 * Nanos.HOUR;
  static final int BOOKS = 200;
  private static final int BOOKS_A_DESK = 10;
  private static final long SEED = 1;

  /** What the firm holds, and the limits on each of its portfolios. */
  public enum Book {
    /** Shares, and one limit on OAMLR. */
    SHARES,
    /** A fifth in other products, a full 500 scenarios, and a limit on historical VaR as well. */
    MIXED,
    /** Shares and cash, and a fund's whole rule book. */
    SLICED
  }

  private final Book kind;
  private final List<SimulatedStock> stocks = new ArrayList<>();
  private final List<Instrument> instruments;
  private final List<Bar> bars;
  private final List<Position> positions = new ArrayList<>();

  public Workload(double scale) {
    this(scale, Book.SHARES);
  }

  public Workload(double scale, Book kind) {
    this.kind = kind;
    Random random = new Random(SEED);
    for (int i = 0; i < Math.round(2000 * scale); i++) {
      SimulatedStock share = stock(i, random);
      stocks.add(kind == Book.MIXED ? MixedProducts.priced(i, share, random) : share);
    }
    List<SimulatedStock> held = new ArrayList<>(stocks);
    if (kind == Book.MIXED) {
      stocks.addAll(stocks.size() / 10, MixedProducts.factors(random));
    }
    bars = SimulatedStock.history(stocks, TODAY, kind == Book.MIXED ? 521 : 251, random);
    instruments =
        switch (kind) {
          case SHARES -> List.of();
          case MIXED -> MixedProducts.records(held);
          case SLICED -> RuleBook.records(held.size());
        };
    for (int book = 0; book < BOOKS; book++) {
      Collections.shuffle(held, random);
      double gross = 0;
      for (SimulatedStock stock : held.subList(0, (int) Math.round(100 * scale))) {
        double quantity = Math.ceil(stock.traits().dailyVolume() * 0.2 * random.nextDouble());
        double sign = random.nextInt(4) == 0 ? -1 : 1;
        gross += quantity * stock.mid();
        positions.add(
            new Position(START - Nanos.HOUR, book(book), stock.traits().symbol(), sign * quantity));
      }
      if (kind == Book.SLICED) {
        positions.add(
            new Position(START - Nanos.HOUR, book(book), RuleBook.CASH, Math.ceil(1.1 * gross)));
      }
    }
  }

  /** The lower its rank, the more it trades and the tighter its spread. */
  public static SimulatedStock stock(int rank, Random random) {
    return new SimulatedStock(
        new Traits(
            "SIM" + rank,
            random.nextDouble(20, 300),
            random.nextDouble(0.008, 0.03),
            random.nextDouble(0.2, 0.8),
            0.0002 * Math.log(3.0 + rank),
            1e8 / (10.0 + rank)),
        random);
  }

  public static String book(int number) {
    return "fund/desk" + number / BOOKS_A_DESK + "/book" + number;
  }

  List<SimulatedStock> stocks() {
    return stocks;
  }

  public List<Instrument> instruments() {
    return instruments;
  }

  public List<Bar> bars() {
    return bars;
  }

  /** The same bars under other names, as of instruments that the firm does not hold. */
  public List<Bar> barsOfOthers(String suffix) {
    return bars.stream()
        .map(
            bar ->
                new Bar(bar.symbol() + suffix, bar.date(), bar.close(), bar.volume(), bar.spread()))
        .toList();
  }

  public List<Position> positions() {
    return positions;
  }

  /** The figures before the first tick. */
  public OfflineEngine opening() {
    return Report.engineAt(dataSet(List.of(), 0, Map.of()), Settings.DEFAULTS, Nanos.NEVER);
  }

  /** Those on every portfolio, each at twice its opening figure. */
  public List<Limit> limits() {
    List<Limit> limits = new ArrayList<>();
    for (Portfolio each : opening().portfolios().all()) {
      if (kind == Book.SLICED) {
        limits.addAll(RuleBook.on(each));
      } else {
        limits.add(atTwice(each.name(), each, Measure.OAMLR));
      }
      if (kind == Book.MIXED) {
        limits.add(atTwice(each.name() + "/historical", each, Measure.HISTORICAL_VAR));
      }
    }
    return limits;
  }

  private static Limit atTwice(String id, Portfolio portfolio, Measure measure) {
    return Limit.standing(id, portfolio.name(), measure, 2 * portfolio.measure(measure, null));
  }

  /**
   * @param others inputs that were sent beside the workload's own
   * @param ticks how many of its {@link TickGenerator} were sent
   * @param skips the time that was skipped after so many of them
   */
  public DataSet dataSet(List<Input> others, long ticks, Map<Long, Long> skips) {
    List<Input> inputs = new ArrayList<>();
    instruments.forEach(instrument -> inputs.add(new Input.OfInstrument(instrument)));
    bars.forEach(bar -> inputs.add(new Input.OfBar(bar)));
    positions.forEach(position -> inputs.add(new Input.OfPosition(position)));
    inputs.addAll(others);
    return new ListedData(
        inputs,
        action -> {
          TickGenerator generator = new TickGenerator(this);
          for (long end :
              Stream.concat(skips.keySet().stream().sorted(), Stream.of(ticks)).toList()) {
            while (generator.count() < end) {
              generator.advance();
              action.accept(generator.tick());
            }
            generator.skip(skips.getOrDefault(end, 0L));
          }
        });
  }
}
