package io.lowtide.analysis;

import io.lowtide.engine.input.Input;
import io.lowtide.engine.input.LoadStep;
import io.lowtide.market.Nanos;
import io.lowtide.market.Settings;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.TreeSet;

/**
 * Cuts a data set into the steps of a load: reference data and history as its opening, and then the
 * rest in time order. {@code replay} and {@code load} differ only in how fine the steps are.
 */
public final class LoadSteps {
  /**
   * @param longest the span of market time that ticks may share a step within; 0 for a step for
   *     each instant
   * @param mostPlayedBars how many of the bars between the first holding and the first tick get
   *     steps of their own, if there are limits to judge; the earlier ones are history
   */
  public record Fineness(long longest, int mostPlayedBars) {
    public static final Fineness EACH_INSTANT = new Fineness(0, Integer.MAX_VALUE);
  }

  public interface Visitor {
    /** Called first, once all of the data set has been checked. */
    default void begin(boolean hasTicks, boolean historyCutShort) {}

    /**
     * @param step never less than the last
     * @param time the input's own; {@link Nanos#NONE} if it has none
     */
    void visit(long step, long time, Input input);
  }

  private record Dated(long time, Input input) {}

  private final DataSet data;
  private final Fineness fineness;
  private final Visitor visitor;
  private final NavigableSet<Long> holdingTimes = new TreeSet<>();
  private final List<Dated> beforeTicks = new ArrayList<>();

  /** Position records and NAVs with nothing between them, which are one step. */
  private final List<Dated> statements = new ArrayList<>();

  private boolean begun;
  private boolean limitsGiven;
  private boolean limitsDue;
  private long step = LoadStep.OPENING;

  private LoadSteps(DataSet data, Fineness fineness, Visitor visitor) {
    this.data = data;
    this.fineness = fineness;
    this.visitor = visitor;
    data.positions().forEach(position -> holdingTimes.add(position.time()));
    data.fills().forEach(fill -> holdingTimes.add(fill.time()));
    limitsDue = holdingTimes.isEmpty();
    data.navs().stream()
        .filter(nav -> holdingTimes.floor(nav.time()) != null)
        .forEach(nav -> holdingTimes.add(nav.time()));
  }

  public static void play(DataSet data, Settings settings, Fineness fineness, Visitor visitor) {
    LoadSteps steps = new LoadSteps(data, fineness, visitor);
    Timeline.play(data, settings, steps::take);
    steps.begin(false);
    steps.giveStatements();
    steps.giveLimits();
  }

  private void take(long time, Input input) {
    if (begun || input instanceof Input.OfTick) {
      begin(true);
      playInTurn(time, input);
    } else {
      beforeTicks.add(new Dated(time, input));
    }
  }

  private void begin(boolean hasTicks) {
    if (begun) {
      return;
    }
    begun = true;
    long[] barTimes =
        beforeTicks.stream()
            .filter(each -> each.input() instanceof Input.OfBar)
            .mapToLong(Dated::time)
            .toArray();
    long judgedFrom =
        data.limits().isEmpty() || holdingTimes.isEmpty() ? Nanos.NEVER : holdingTimes.first();
    int unjudged = (int) Arrays.stream(barTimes).filter(time -> time <= judgedFrom).count();
    int history = Math.max(unjudged, barTimes.length - fineness.mostPlayedBars());
    long historyEnd = history == 0 ? Nanos.NONE : barTimes[history - 1];
    // With no market data to play, the positions are a snapshot to go with the history.
    boolean snapshot = !hasTicks && history == barTimes.length && fineness.longest() > 0;
    visitor.begin(hasTicks, history > unjudged);
    data.forEachUndated(input -> visitor.visit(step, Nanos.NONE, input));
    if (snapshot) {
      giveLimits();
    }
    boolean opening = true;
    for (Dated each : beforeTicks) {
      opening &=
          each.input() instanceof Input.OfBar
              ? each.time() <= historyEnd
              : each.time() < historyEnd || (snapshot && isStatement(each.input()));
      if (opening) {
        limitsDue |= !(each.input() instanceof Input.OfBar || each.input() instanceof Input.OfNav);
        visitor.visit(step, each.time(), each.input());
      } else {
        playInTurn(each.time(), each.input());
      }
    }
    beforeTicks.clear();
  }

  /** Whether it states how a portfolio stands: a position record or a NAV. */
  public static boolean isStatement(Input input) {
    return input instanceof Input.OfPosition || input instanceof Input.OfNav;
  }

  private void playInTurn(long time, Input input) {
    boolean states = isStatement(input);
    if (!states
        || (fineness.longest() == 0 && !statements.isEmpty() && statements.get(0).time() != time)) {
      giveStatements();
    }
    if (states) {
      statements.add(new Dated(time, input));
      return;
    }
    if (time > step) {
      step = input instanceof Input.OfTick ? endOfTickStep(time) : time;
    }
    if (limitsDue || input instanceof Input.OfFill) {
      giveLimits();
    }
    visitor.visit(step, time, input);
  }

  /**
   * It ends with its minute, or with the next holding, which is then judged on the prices of its
   * time.
   */
  private long endOfTickStep(long time) {
    long longest = Math.max(1, fineness.longest());
    long end = Math.min(lastOf(time, longest), lastOf(time, Nanos.MINUTE));
    return end == time
        ? end
        : Math.min(end, Objects.requireNonNullElse(holdingTimes.ceiling(time), Nanos.NEVER));
  }

  private static long lastOf(long time, long span) {
    return time - Math.floorMod(time, span) + span - 1;
  }

  private void giveStatements() {
    if (!statements.isEmpty()) {
      step =
          Math.max(
              step, Math.max(LoadStep.OPENING + 1, statements.get(statements.size() - 1).time()));
      if (statements.stream().anyMatch(each -> each.input() instanceof Input.OfPosition)) {
        giveLimits();
      }
      statements.forEach(each -> visitor.visit(step, each.time(), each.input()));
      statements.clear();
    }
  }

  /** Limits are set in the step of the first holdings. */
  private void giveLimits() {
    if (!limitsGiven) {
      limitsGiven = true;
      data.limits().forEach(limit -> visitor.visit(step, Nanos.NONE, new Input.OfLimit(limit)));
    }
  }
}
