package io.lowtide.engine.risk;

import io.lowtide.doubts.Dismissal;
import io.lowtide.engine.message.Dismissed;
import io.lowtide.engine.message.EstimateBatch;
import io.lowtide.engine.message.ToRisk;
import io.lowtide.ledger.Holding;
import io.lowtide.ledger.Nav;
import io.lowtide.limits.Limit;
import io.lowtide.market.Nanos;
import io.lowtide.market.Profile;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;

/** The parts of one step, sorted into the order in which a risk partition applies them. */
final class StepContents {
  final List<Profile> profiles = new ArrayList<>();
  final List<ToRisk.UnderlyingMinutes> minutes = new ArrayList<>();
  final List<EstimateBatch> estimates = new ArrayList<>();

  /** These change as one, together with the {@link #navs} and {@link #limits}. */
  final List<ToRisk.Holdings> together = new ArrayList<>();

  final List<Nav> navs = new ArrayList<>();
  final List<Limit> limits = new ArrayList<>();

  final List<Dismissal> dismissals = new ArrayList<>();
  final List<ToRisk.Rejected> rejected = new ArrayList<>();

  /** Limits see each of these on its own. */
  final List<ToRisk.Holdings> fills = new ArrayList<>();

  /**
   * @param snapshot its fills only add up to a state, and their own times are not being played
   */
  void add(ToRisk message, boolean snapshot) {
    if (message instanceof ToRisk.NewProfile each) {
      profiles.add(each.profile());
    } else if (message instanceof ToRisk.UnderlyingMinutes each) {
      minutes.add(each);
    } else if (message instanceof EstimateBatch batch) {
      estimates.add(batch);
    } else if (message instanceof Dismissed each) {
      dismissals.add(each.dismissal());
    } else if (message instanceof ToRisk.Rejected each) {
      rejected.add(each);
    } else if (message instanceof ToRisk.NewNav each) {
      navs.add(each.nav());
    } else if (message instanceof ToRisk.NewLimit each) {
      limits.add(each.limit());
    } else if (message instanceof ToRisk.Holdings holdings && holdings.byFill() && !snapshot) {
      fills.add(holdings);
    } else if (message instanceof ToRisk.Holdings holdings) {
      // Holdings are absolute, so those of earlier fills must not be applied after these.
      moveFills(
          fill ->
              fill.portfolio().equals(holdings.portfolio())
                  && holdings.holdings().stream()
                      .anyMatch(each -> each.book().equals(fill.holdings().get(0).book())));
      together.add(holdings);
    }
  }

  /** A limit that comes with a portfolio's first fill is first evaluated with it. */
  void openWithFirstFills(Predicate<String> exists) {
    Set<String> opened = new HashSet<>();
    together.forEach(holdings -> opened.add(holdings.portfolio()));
    moveFills(
        fill ->
            !limits.isEmpty() && !exists.test(fill.portfolio()) && opened.add(fill.portfolio()));
  }

  /** A NAV is first evaluated with the fills of its step that it already reflects. */
  void joinFillsToNavs() {
    Map<String, Long> times = new HashMap<>();
    navs.forEach(nav -> times.merge(nav.portfolio(), nav.time(), Math::max));
    moveFills(
        fill -> {
          Long time = times.get(fill.portfolio());
          return time != null && fill.holdings().stream().allMatch(each -> each.time() <= time);
        });
  }

  boolean changesBooks() {
    return !(together.isEmpty() && fills.isEmpty() && navs.isEmpty() && limits.isEmpty());
  }

  /** Of its holdings and NAVs; {@link Nanos#NONE} with none. */
  long newestOfBooks() {
    long nav = navs.stream().mapToLong(Nav::time).max().orElse(Nanos.NONE);
    return Math.max(nav, Math.max(newestOf(together), newestOf(fills)));
  }

  static long newestOf(List<ToRisk.Holdings> messages) {
    return messages.stream()
        .flatMap(message -> message.holdings().stream())
        .mapToLong(Holding::time)
        .max()
        .orElse(Nanos.NONE);
  }

  private void moveFills(Predicate<ToRisk.Holdings> which) {
    fills.removeIf(fill -> which.test(fill) && together.add(fill));
  }
}
