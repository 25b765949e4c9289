package io.lowtide.storage.types;

import com.fasterxml.jackson.annotation.JsonInclude;
import io.lowtide.limits.Baseline;
import io.lowtide.limits.Bound;
import io.lowtide.limits.ChangeNote;
import io.lowtide.limits.Limit;
import io.lowtide.limits.LimitState;
import io.lowtide.limits.Peak;
import io.lowtide.limits.Rule;
import io.lowtide.limits.ThresholdUnit;
import io.lowtide.limits.TrackerState;
import io.lowtide.measures.Figure;
import io.lowtide.measures.Measure;
import io.lowtide.measures.Slicing;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The stored forms of limits and their states. */
final class LimitTypes {
  record StoredLimit(
      String id,
      String portfolio,
      @Nullable String symbol,
      String measure,
      double threshold,
      double warnAt,
      long validFrom,
      long validTo,
      boolean percentOfGross,
      boolean removed,
      @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable String slice,
      @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable StoredRule rule) {}

  /** What format 1's limits could not say. It is left out of one that needs none of it. */
  record StoredRule(
      String part,
      List<StoredCondition> where,
      @Nullable String per,
      double sumAbove,
      String bound,
      boolean percentOfNav) {}

  record StoredCondition(String attribute, boolean negated, List<String> values) {}

  record StoredNote(@Nullable String changedBy, @Nullable String comment) {}

  record StoredTracker(
      Limit limit,
      boolean ended,
      @Nullable LimitState state,
      @Nullable String incidentId,
      long events,
      double baseValue,
      double peak,
      @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable StoredPeak peakFigures) {}

  record StoredPeak(double value, double threshold) {}

  record StoredBaseline(Map<String, Baseline.Liquidity> bySymbol) {}

  record StoredLiquidity(double spread, double spreadVolatility, double dailyVolume, long time) {}

  private LimitTypes() {}

  static void addTo(StoredTypes types) {
    types.add(
        Limit.class,
        StoredLimit.class,
        d ->
            new StoredLimit(
                d.id(),
                d.portfolio(),
                d.symbol(),
                wordOf(d.measure()),
                d.threshold(),
                d.warnAt(),
                d.validFrom(),
                d.validTo(),
                d.rule().unit() == ThresholdUnit.PERCENT_OF_GROSS,
                d.removed(),
                d.slice(),
                write(d.rule())),
        s ->
            new Limit(
                s.id,
                s.portfolio,
                s.slice,
                ruleOf(s),
                s.threshold,
                s.warnAt,
                s.validFrom,
                s.validTo,
                s.removed));
    types.add(
        ChangeNote.class,
        StoredNote.class,
        d -> new StoredNote(d.changedBy(), d.comment()),
        s -> new ChangeNote(s.changedBy, s.comment));
    types.add(
        TrackerState.class,
        StoredTracker.class,
        d ->
            new StoredTracker(
                d.limit(),
                d.ended(),
                d.state(),
                d.incidentId(),
                d.events(),
                d.baseValue(),
                d.peak().utilisation(),
                Double.isNaN(d.peak().value())
                    ? null
                    : new StoredPeak(d.peak().value(), d.peak().threshold())),
        s ->
            new TrackerState(
                s.limit,
                s.ended,
                s.state,
                s.incidentId,
                s.events,
                s.baseValue,
                s.peakFigures == null
                    ? new Peak(Double.NaN, Double.NaN, s.peak)
                    : new Peak(s.peakFigures.value, s.peakFigures.threshold, s.peak)));
    types.add(
        Baseline.class,
        StoredBaseline.class,
        d -> new StoredBaseline(d.bySymbol()),
        s -> new Baseline(s.bySymbol));
    types.add(
        Baseline.Liquidity.class,
        StoredLiquidity.class,
        d -> new StoredLiquidity(d.spread(), d.spreadVolatility(), d.dailyVolume(), d.time()),
        s -> new Baseline.Liquidity(s.spread, s.spreadVolatility, s.dailyVolume, s.time));
    types.addEnum(
        LimitState.class,
        constant ->
            switch (constant) {
              case OK -> "OK";
              case WARNING -> "WARNING";
              case BREACH -> "BREACH";
              case UNKNOWN -> "UNKNOWN";
            });
  }

  private static @Nullable StoredRule write(Rule rule) {
    boolean ofNav = rule.unit() == ThresholdUnit.PERCENT_OF_NAV;
    if (!ofNav && rule.equals(Rule.cap(rule.figure().measure(), rule.symbol()).in(rule.unit()))) {
      return null;
    }
    return new StoredRule(
        rule.figure().part(),
        rule.slicing().where().stream()
            .map(it -> new StoredCondition(it.attribute(), it.negated(), it.values()))
            .toList(),
        rule.slicing().per(),
        rule.sumAbove(),
        switch (rule.bound()) {
          case UPPER -> "upper";
          case LOWER -> "lower";
          case ABSOLUTE -> "absolute";
        },
        ofNav);
  }

  private static Rule ruleOf(StoredLimit limit) {
    Measure measure = measureOf(limit.measure);
    ThresholdUnit unit =
        limit.percentOfGross ? ThresholdUnit.PERCENT_OF_GROSS : ThresholdUnit.ABSOLUTE;
    StoredRule s = limit.rule;
    if (s == null) {
      return Rule.cap(measure, limit.symbol).in(unit);
    }
    return new Rule(
        new Figure(measure, s.part),
        limit.symbol,
        new Slicing(
            s.where.stream()
                .map(it -> new Slicing.Condition(it.attribute, it.negated, it.values))
                .toList(),
            s.per),
        s.sumAbove,
        switch (s.bound) {
          case "upper" -> Bound.UPPER;
          case "lower" -> Bound.LOWER;
          case "absolute" -> Bound.ABSOLUTE;
          default -> throw new IllegalArgumentException("unknown stored word " + s.bound);
        },
        s.percentOfNav ? ThresholdUnit.PERCENT_OF_NAV : unit);
  }

  /** A measure is stored by its public name, which never changes: volumeEs as VOLUME_ES. */
  private static String wordOf(Measure measure) {
    return measure.field().replaceAll("[A-Z]", "_$0").toUpperCase(Locale.ROOT);
  }

  private static Measure measureOf(String word) {
    String field =
        Pattern.compile("_(.)")
            .matcher(word.toLowerCase(Locale.ROOT))
            .replaceAll(initial -> initial.group(1).toUpperCase(Locale.ROOT));
    return Measure.named(field)
        .orElseThrow(() -> new IllegalArgumentException("unknown measure " + word));
  }
}
