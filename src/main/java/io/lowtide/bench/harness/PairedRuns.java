package io.lowtide.bench.harness;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Runs that were each made next to their baseline's, so that a drift in the machine cancels. */
public final class PairedRuns {
  private final Map<String, List<Measurement>> byName = new LinkedHashMap<>();

  public void add(String name, double value, double baseline, String unit) {
    byName
        .computeIfAbsent(name, unused -> new ArrayList<>())
        .add(new Measurement(name, value, baseline, unit));
  }

  /** For each name, the pair with the median ratio. */
  public List<Measurement> medians() {
    return byName.values().stream().map(PairedRuns::median).toList();
  }

  private static Measurement median(List<Measurement> pairs) {
    List<Measurement> sorted =
        pairs.stream().sorted(Comparator.comparingDouble(Measurement::ratio)).toList();
    Measurement middle = sorted.get(sorted.size() / 2);
    return new Measurement(
        middle.name(),
        middle.value(),
        middle.baseline(),
        middle.unit(),
        sorted.stream().map(Measurement::ratio).toList());
  }
}
