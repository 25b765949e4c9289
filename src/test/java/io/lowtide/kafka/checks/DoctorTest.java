package io.lowtide.kafka.checks;

import static org.apache.kafka.common.acl.AclOperation.DELETE;
import static org.apache.kafka.common.acl.AclOperation.READ;
import static org.apache.kafka.common.acl.AclOperation.WRITE;
import static org.assertj.core.api.Assertions.assertThat;

import io.lowtide.config.Config;
import io.lowtide.kafka.Cluster;
import java.util.Set;
import org.junit.jupiter.api.Test;

class DoctorTest {
  @Test
  void theEngineMustWriteItsOutputsAndOnlyThoseInputsThatUsersChangeOnItsPage() {
    assertThat(Doctor.rightsNeeded(new Cluster("", Config.DEFAULTS)))
        .containsEntry("lowtide.fills", Set.of(READ))
        .containsEntry("lowtide.limits", Set.of(READ, WRITE))
        .containsEntry("lowtide.navs", Set.of(READ, WRITE))
        .containsEntry("lowtide.instruments", Set.of(READ, WRITE))
        .containsEntry("lowtide.history", Set.of(READ, WRITE))
        .containsEntry("lowtide.engine-to-risk", Set.of(READ, WRITE, DELETE));
  }
}
