package io.lowtide.config;

import io.lowtide.config.AccessSettings.Right;
import java.text.Normalizer;
import java.util.Collection;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The portfolios on which each right is given; {@code *} for all. */
public record Rights(
    Set<String> read, Set<String> acknowledge, Set<String> change, Set<String> approve) {

  public static final Rights DEFAULTS = new Rights(Set.of(), Set.of(), Set.of(), Set.of());

  public Rights {
    read = checked("read", read);
    acknowledge = checked("acknowledge", acknowledge);
    change = checked("change", change);
    approve = checked("approve", approve);
  }

  public static Rights onAll(Right right) {
    return giving(each -> each == right ? Stream.of(Scope.EVERY) : Stream.empty());
  }

  public static Rights union(Collection<Rights> several) {
    return giving(right -> several.stream().flatMap(rights -> rights.given(right).stream()));
  }

  /** Where a right holds, whether it is given itself or as part of another. */
  public Scope scope(Right needed) {
    return Scope.of(
        Stream.of(Right.values())
            .filter(right -> right.includes(needed))
            .flatMap(right -> given(right).stream())
            .toList());
  }

  private Set<String> given(Right right) {
    return switch (right) {
      case NONE -> Set.of(Scope.EVERY);
      case READ -> read;
      case ACKNOWLEDGE -> acknowledge;
      case CHANGE -> change;
      case APPROVE -> approve;
    };
  }

  private static Rights giving(Function<Right, Stream<String>> portfolios) {
    Function<Right, Set<String>> on = portfolios.andThen(all -> all.collect(Collectors.toSet()));
    return new Rights(
        on.apply(Right.READ),
        on.apply(Right.ACKNOWLEDGE),
        on.apply(Right.CHANGE),
        on.apply(Right.APPROVE));
  }

  /** Spelt as the inputs spell a portfolio: composed, and with no space around a slash. */
  private static Set<String> checked(String key, Set<String> names) {
    for (String name : names) {
      if (!name.equals(Scope.EVERY) && !name.matches("[^*|/]+(/[^*|/]+){0,99}")) {
        throw new IllegalArgumentException(
            "%s must list portfolios, each of which covers those beneath it, or \"*\" for all; not %s"
                .formatted(key, UserText.quote(name)));
      }
    }
    return names.stream()
        .map(name -> Normalizer.normalize(name, Normalizer.Form.NFC).replaceAll(" */ *", "/"))
        .collect(Collectors.toUnmodifiableSet());
  }
}
