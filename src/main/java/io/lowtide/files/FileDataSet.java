package io.lowtide.files;

import static java.nio.charset.StandardCharsets.UTF_8;

import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvRecord;
import io.lowtide.analysis.BadInputException;
import io.lowtide.analysis.DataSet;
import io.lowtide.config.Config;
import io.lowtide.ledger.Fill;
import io.lowtide.ledger.Position;
import io.lowtide.limits.Limit;
import io.lowtide.market.Bar;
import io.lowtide.market.Instrument;
import io.lowtide.market.Nanos;
import io.lowtide.market.Tick;
import io.lowtide.records.BadRecordException;
import io.lowtide.records.Field;
import io.lowtide.records.Fields;
import io.lowtide.records.InputRules;
import io.lowtide.records.Kind;
import io.lowtide.records.Timestamps;
import io.lowtide.risk.CorrelationRow;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.zip.GZIPInputStream;
import org.jspecify.annotations.Nullable;

/** A folder of CSV files named after their kinds. */
public final class FileDataSet implements DataSet {
  private final Path path;
  private final InputRules rules;

  public FileDataSet(Path path, Config config) {
    if (!Files.exists(path)) {
      throw new BadInputException(path + ": no such file or folder");
    }
    this.path = path;
    this.rules = new InputRules(config);
  }

  @Override
  public List<Instrument> instruments() {
    return all(Kind.INSTRUMENTS, Instrument.class);
  }

  @Override
  public List<Bar> bars() {
    return all(Kind.BARS, Bar.class);
  }

  @Override
  public List<Fill> fills() {
    return all(Kind.FILLS, Fill.class);
  }

  @Override
  public List<Limit> limits() {
    return all(Kind.LIMITS, Limit.class);
  }

  @Override
  public List<CorrelationRow> correlations() {
    return all(Kind.CORRELATIONS, CorrelationRow.class);
  }

  @Override
  public List<Position> positions() {
    Map<List<Object>, Position> lots = new LinkedHashMap<>();
    for (Position p : all(Kind.POSITIONS, Position.class)) {
      lots.merge(
          List.of(p.time(), p.portfolio(), p.symbol()),
          p,
          (a, b) -> new Position(a.time(), a.portfolio(), a.symbol(), a.quantity() + b.quantity()));
    }
    return List.copyOf(lots.values());
  }

  @Override
  public void forEachTick(Consumer<Tick> action) {
    read(Kind.QUOTES, tick -> action.accept((Tick) tick));
    read(Kind.TRADES, tick -> action.accept((Tick) tick));
  }

  @Override
  public void forEachTickInTimeOrder(Consumer<Tick> action) {
    List<Tick> ticks = new ArrayList<>();
    forEachTick(ticks::add);
    ticks.sort(Comparator.comparingLong(Tick::time));
    ticks.forEach(action);
  }

  private <T> List<T> all(Kind kind, Class<T> type) {
    List<T> all = new ArrayList<>();
    read(kind, value -> all.add(type.cast(value)));
    return all;
  }

  private void read(Kind kind, Consumer<Object> out) {
    for (String name : List.of(kind.label() + ".csv", kind.label() + ".csv.gz")) {
      Path file = Files.isDirectory(path) ? path.resolve(name) : path;
      if (file.endsWith(name) && Files.exists(file)) {
        try (InputStream in = Files.newInputStream(file)) {
          read(kind, file, name.endsWith(".gz") ? new GZIPInputStream(in, 65536) : in, out);
        } catch (IOException e) {
          throw new BadInputException(file + ": cannot be read");
        }
      }
    }
  }

  private void read(Kind kind, Path file, InputStream in, Consumer<Object> out) {
    Map<String, Integer> header = new LinkedHashMap<>();
    for (CsvRecord row : CsvReader.builder().ofCsvRecord(new InputStreamReader(in, UTF_8))) {
      if (header.isEmpty()) {
        row.getFields().forEach(name -> header.put(name, header.size()));
      } else if (kind == Kind.CORRELATIONS) {
        Map<String, Double> cells = new LinkedHashMap<>();
        header.keySet().stream()
            .skip(1)
            .forEach(s -> cells.put(s, Double.valueOf(row.getField(cells.size() + 1))));
        out.accept(new CorrelationRow("file", row.getField(0), cells));
      } else {
        try {
          out.accept(rules.read(kind, new Row(header, row)));
        } catch (BadRecordException e) {
          throw new BadInputException(file + ":" + row.getStartingLineNumber() + ": " + e.reason());
        }
      }
    }
  }

  private record Row(Map<String, Integer> header, CsvRecord row) implements Fields {
    @Override
    public @Nullable String text(Field field) {
      Integer column = header.get(field.label());
      return column == null || row.getField(column).isEmpty() ? null : row.getField(column);
    }

    @Override
    public double number(Field field) {
      String text = text(field);
      return text == null ? Double.NaN : Double.parseDouble(text);
    }

    @Override
    public long time(Field field, ZoneId zone) {
      String text = text(field);
      return text == null ? Nanos.NONE : Timestamps.parse(text, zone);
    }
  }
}
