package io.lowtide.engine.risk;

import static io.lowtide.storage.history.HistoryRecord.Occasion.DAY_END;
import static io.lowtide.storage.history.HistoryRecord.Occasion.INCIDENT;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.lowtide.ExpectedHistory;
import io.lowtide.Inputs;
import io.lowtide.KeptHistory;
import io.lowtide.LoadedEngine;
import io.lowtide.SharedData;
import io.lowtide.analysis.DataSet;
import io.lowtide.analysis.ListedData;
import io.lowtide.analysis.LoadSteps;
import io.lowtide.analysis.OfflineEngine;
import io.lowtide.analysis.Timeline;
import io.lowtide.config.Config;
import io.lowtide.config.reader.ConfigLoader;
import io.lowtide.engine.DashboardOutputs;
import io.lowtide.engine.input.Input;
import io.lowtide.files.FileDataSet;
import io.lowtide.limits.LimitEvent;
import io.lowtide.limits.LimitState;
import io.lowtide.market.Nanos;
import io.lowtide.market.ticks.Tick;
import io.lowtide.storage.history.HistoryRecord.Minute;
import io.lowtide.storage.history.HistoryRecord.Occasion;
import io.lowtide.storage.history.HistoryRecord.StoredTime;
import java.nio.file.Path;
import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;

/** What a load of real data sends for history, against {@code report --at}. */
class RealHistoryTest {
  private static final String LONG = "fund/equity/long";

  private static Config configOf(Path folder) {
    return ConfigLoader.load(folder.resolve("lowtide.yaml"), Map.of());
  }

  /** Read once, since each report goes through all of it. */
  private static DataSet inMemory(Path folder, Inputs more) {
    List<Input> inputs = new ArrayList<>();
    List<Tick> ticks = new ArrayList<>();
    new FileDataSet(folder, configOf(folder))
        .forEachInput(
            input -> {
              if (input instanceof Input.OfTick each) {
                ticks.add(each.tick());
              } else {
                inputs.add(input);
              }
            });
    more.dataSet().forEachInput(inputs::add);
    return new ListedData(inputs, ticks::forEach);
  }

  private static long at(String time) {
    return Nanos.of(Instant.parse(time));
  }

  @Test
  void aWeekOfTicksHasEveryMinuteEachDaysEndAndEachIncident() {
    Path week = SharedData.path("data/us-2013-10");
    Config config = configOf(week);
    DataSet data = inMemory(week, new Inputs());
    LoadedEngine engine = new LoadedEngine(data, config);
    KeptHistory history = engine.history;
    ExpectedHistory expected = new ExpectedHistory(data, config.settings());

    List<Minute> minutes = history.minutesOf(LONG);
    NavigableMap<Long, Double> oamlr = oamlrByMinute(data, config);
    long first = at("2013-10-07T12:00:00Z");
    assertThat(minutes.stream().map(Minute::minute)).containsAll(oamlr.tailMap(first).keySet());
    Minute last = minutes.get(0);
    for (Minute minute : minutes.subList(1, minutes.size())) {
      assertThat(minute.figures().get("oamlr"))
          .isCloseTo(oamlr.floorEntry(minute.minute()).getValue(), withinPercentage(1e-6));
      if (minute.minute() - last.minute() != Nanos.MINUTE) {
        assertThat(minute.minute() - last.minute()).as("a night").isGreaterThan(7 * Nanos.HOUR);
      }
      last = minute;
    }
    assertThat(minutes.get(0).minute()).isEqualTo(first);
    assertThat(minutes.get(0).inDoubt()).as("no spread is known yet").isTrue();
    assertThat(minutes).filteredOn(minute -> minute.fills() > 0).hasSize(4);
    expected.check(minutes.get(minutes.size() / 2));

    assertThat(history.timesOf(LONG, DAY_END))
        .map(end -> LocalDate.ofEpochDay(end.date()).getDayOfMonth())
        .containsExactly(7, 8, 9, 10, 11);
    assertThat(history.timesOf("fund", Occasion.START))
        .map(StoredTime::time)
        .containsExactly(first);
    List<LimitEvent> opened =
        engine.events.stream().filter(each -> each.status().state() == LimitState.BREACH).toList();
    assertThat(opened).hasSize(3);
    for (LimitEvent event : opened) {
      assertThat(history.timesOf(event.status().limit().portfolio(), INCIDENT))
          .anyMatch(stored -> stored.time() == event.time());
    }
    history.all(StoredTime.class).forEach(stored -> expected.check(history, stored));
  }

  /** From an engine with no recorder, which is stopped at the end of each minute that has input. */
  private static NavigableMap<Long, Double> oamlrByMinute(DataSet data, Config config) {
    NavigableMap<Long, Double> values = new TreeMap<>();
    OfflineEngine engine = new OfflineEngine(data, config.settings(), event -> {});
    long[] minute = {at("2013-10-07T12:00:00Z")};
    Runnable end =
        () -> {
          engine.settle(minute[0] + Nanos.MINUTE - 1);
          values.put(minute[0], engine.portfolio(LONG).value().oamlr());
        };
    Timeline.play(
        data,
        config.settings(),
        (time, input) -> {
          if (time >= minute[0] + Nanos.MINUTE) {
            end.run();
            minute[0] = Nanos.minuteOf(time) * Nanos.MINUTE;
          }
          engine.add(input);
        });
    end.run();
    return values;
  }

  @Test
  void barsOfSeveralMarketsEndEachDayWithAllOfItsCloses() {
    Path world = SharedData.path("data/world-2010-2017");
    Config config = configOf(world);
    DataSet data = inMemory(world, new Inputs().limit("cap", "fund", "oamlr", 1));
    KeptHistory history =
        new LoadedEngine(
                data, config, new LoadSteps.Fineness(Nanos.SECOND, 100), DashboardOutputs.NONE)
            .history;

    List<StoredTime> ends = history.timesOf("fund", DAY_END);
    assertThat(ends).hasSizeGreaterThan(2).map(StoredTime::date).doesNotHaveDuplicates();
    int lastDate = data.bars().stream().mapToInt(bar -> bar.date()).max().orElseThrow();
    assertThat(ends.get(ends.size() - 1).date()).isEqualTo(lastDate);
    assertThat(history.minutesOf("fund")).last().extracting(Minute::date).isEqualTo(lastDate);
    assertThat(history.timesOf("fund", INCIDENT)).hasSize(1);
    ExpectedHistory expected = new ExpectedHistory(data, config.settings());
    history.all(StoredTime.class).forEach(stored -> expected.check(history, stored));
    history.all(Minute.class).stream()
        .skip(history.all(Minute.class).size() - 3L)
        .forEach(expected::check);
  }

  @Test
  void aLoadWithNothingToPlayStillEndsItsLastDay() {
    Path world = SharedData.path("data/world-2010-2017");
    Config config = configOf(world);
    DataSet data = inMemory(world, new Inputs());
    KeptHistory history = new LoadedEngine(data, config).history;

    assertThat(history.timesOf("fund", DAY_END)).hasSize(1);
    ExpectedHistory expected = new ExpectedHistory(data, config.settings());
    history.all(StoredTime.class).forEach(stored -> expected.check(history, stored));
  }
}
