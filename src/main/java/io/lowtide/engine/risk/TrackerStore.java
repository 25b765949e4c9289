package io.lowtide.engine.risk;

import static java.util.Objects.requireNonNull;

import io.lowtide.engine.StageContext;
import io.lowtide.engine.message.NewDay;
import io.lowtide.engine.state.PrefixedStore;
import io.lowtide.engine.state.Store;
import io.lowtide.limits.Baseline;
import io.lowtide.limits.Limit;
import io.lowtide.limits.LimitMonitor;
import io.lowtide.limits.TrackerState;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Keeps each limit's state and baseline, so that its events form one chain across restarts. */
final class TrackerStore {
  /** A baseline is stored in parts, so that no record grows with its portfolio. */
  private static final int POSITIONS_A_PART = 1000;

  private final PrefixedStore<TrackerState> states;
  private final PrefixedStore<Baseline> baselines;
  private final Map<List<String>, TrackerState> unsavedStates = new HashMap<>();
  private final Map<List<String>, Baseline> unsavedBaselines = new HashMap<>();
  private final Map<List<String>, Integer> baselineParts = new HashMap<>();

  /** By their names, the limits whose trackers have ended. */
  private final Map<List<String>, Limit> ended = new HashMap<>();

  /** For each of those, the start of the first market day to begin after it did. */
  private final PrefixedStore<Long> endedBefore;

  TrackerStore(StageContext context) {
    states = context.backup(Store.RISK_STATE, "watch", TrackerState.class);
    baselines = context.backup(Store.RISK_STATE, "baseline", Baseline.class);
    endedBefore = context.backup(Store.RISK_STATE, "watch-ended", Long.class);
  }

  void restore(LimitMonitor limits) {
    states.forEach(
        (names, state) -> {
          Baseline whole = new Baseline(new HashMap<>());
          for (int i = 0; ; i++) {
            Baseline part = baselines.get(partNames(names, i));
            if (part == null) {
              break;
            }
            whole.bySymbol().putAll(part.bySymbol());
            baselineParts.put(names, i + 1);
          }
          limits.restore(state, whole);
          noteEnd(state);
        });
  }

  void changed(TrackerState state) {
    unsavedStates.put(state.limit().names(), state);
    noteEnd(state);
  }

  private void noteEnd(TrackerState state) {
    if (state.ended()) {
      ended.put(state.limit().names(), state.limit());
    } else if (!ended.isEmpty() && ended.remove(state.limit().names()) != null) {
      endedBefore.remove(state.limit().names().toArray(String[]::new));
    }
  }

  /** Removes the trackers that ended before the days that are kept, and returns their limits. */
  List<Limit> forgetEnded(NewDay day) {
    save();
    List<Limit> gone = new ArrayList<>();
    for (Limit limit : List.copyOf(ended.values())) {
      String[] names = limit.names().toArray(String[]::new);
      Long time = endedBefore.get(names);
      if (time == null) {
        endedBefore.put(day.start(), names);
      } else if (time <= day.keptFrom()) {
        endedBefore.remove(names);
        states.remove(names);
        write(limit.names(), new Baseline(Map.of()));
        baselineParts.remove(limit.names());
        gone.add(requireNonNull(ended.remove(limit.names())));
      }
    }
    return gone;
  }

  void changed(Limit limit, Baseline baseline) {
    unsavedBaselines.put(limit.names(), baseline);
  }

  void save() {
    unsavedStates.forEach((names, state) -> states.put(state, names.toArray(String[]::new)));
    unsavedStates.clear();
    unsavedBaselines.forEach(this::write);
    unsavedBaselines.clear();
  }

  private void write(List<String> names, Baseline baseline) {
    List<Baseline> parts = new ArrayList<>();
    int count = 0;
    for (Map.Entry<String, Baseline.Liquidity> entry : baseline.bySymbol().entrySet()) {
      if (count++ % POSITIONS_A_PART == 0) {
        parts.add(new Baseline(new HashMap<>()));
      }
      parts.get(parts.size() - 1).bySymbol().put(entry.getKey(), entry.getValue());
    }
    int partsBefore = baselineParts.getOrDefault(names, 0);
    for (int i = 0; i < Math.max(parts.size(), partsBefore); i++) {
      if (i < parts.size()) {
        baselines.put(parts.get(i), partNames(names, i));
      } else {
        baselines.remove(partNames(names, i));
      }
    }
    baselineParts.put(names, parts.size());
  }

  private static String[] partNames(List<String> names, int part) {
    return Stream.concat(names.stream(), Stream.of(Integer.toString(part))).toArray(String[]::new);
  }
}
