package io.lowtide.storage;

import io.lowtide.limits.Claim;
import java.util.List;

/** The bytes of the log of claims. */
public final class ClaimFormat {
  private static final int CLAIM = 102;

  record StoredClaim(List<Long> keys, long time, long lapsedBefore) {}

  private ClaimFormat() {}

  public static byte[] encode(Claim claim) {
    return StoredFormat.encodeTyped(
        CLAIM, new StoredClaim(claim.keys(), claim.time(), claim.lapsedBefore()));
  }

  /**
   * @throws RuntimeException if Lowtide did not write it
   */
  public static Claim decode(byte[] bytes) {
    StoredClaim claim = StoredFormat.decodeTyped(CLAIM, StoredClaim.class, bytes);
    return new Claim(List.copyOf(claim.keys), claim.time, claim.lapsedBefore);
  }
}
