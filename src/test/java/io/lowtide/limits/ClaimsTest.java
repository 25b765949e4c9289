package io.lowtide.limits;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;

class ClaimsTest {
  private final Claims claims = new Claims();

  private boolean grant(long time, long lapsedBefore, String... names) {
    return claims.grant(Claim.on(List.of(names), time, lapsedBefore));
  }

  @Test
  void aClaimIsGrantedWholeOrNotAtAll() {
    assertThat(grant(10, 0, "a")).isTrue();
    assertThat(grant(11, 0, "b", "a")).isFalse();
    assertThat(grant(12, 0, "b")).isTrue();
  }

  @Test
  void aClaimWhoseChangeWasNeverWrittenGivesWayToOneOfTwo() {
    grant(10, 0, "a");
    assertThat(grant(100, 40, "a")).isTrue();
    assertThat(grant(101, 41, "a")).isFalse();
  }
}
