package io.lowtide.kafka;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LocalStateTest {
  @TempDir Path folder;

  private String nameOf(String directory, String installation, String... feedTopics) {
    LocalState state = new LocalState(folder.resolve(directory));
    state.claim(installation, null);
    return state.memberName(List.of(feedTopics));
  }

  @Test
  void aMemberKeepsItsNameOnlyWithTheSameStoresAndFeeds() {
    String name = nameOf("a", "first", "fix", "ticks");

    assertThat(nameOf("a", "first", "ticks", "fix")).isEqualTo(name);
    assertThat(nameOf("a", "first", "fix")).isNotEqualTo(name);
    assertThat(nameOf("b", "first", "fix", "ticks")).isNotEqualTo(name);
    assertThat(nameOf("a", "after a reset", "fix", "ticks")).isNotEqualTo(name);
  }
}
