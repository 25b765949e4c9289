package io.lowtide.limits;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.List;
import java.util.UUID;

/**
 * Asks to be the only one to make a change. See {@link Claims}.
 *
 * @param keys hashes of what it changes, so that its size does not depend on their names
 * @param time by the wall clock
 * @param lapsedBefore an earlier claim does not stand in its way if it was made before this time
 */
public record Claim(List<Long> keys, long time, long lapsedBefore) {
  public static Claim on(List<String> names, long time, long lapsedBefore) {
    return new Claim(
        names.stream()
            .map(name -> UUID.nameUUIDFromBytes(name.getBytes(UTF_8)).getLeastSignificantBits())
            .toList(),
        time,
        lapsedBefore);
  }
}
