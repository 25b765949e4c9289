package io.lowtide.kafka.internals;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.MockConsumer;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class CommitPacerTest {
  private static final TopicPartition QUOTES = new TopicPartition("quotes", 0);

  private final List<Long> waits = new ArrayList<>();
  private final List<Long> commits = new ArrayList<>();
  private final List<Long> behind = new ArrayList<>();
  private long millis;
  private boolean busy;
  private final CommitPacer pacer =
      new CommitPacer(() -> busy, () -> behind.add(millis), () -> millis * 1_000_000);
  private final MockConsumer<String, String> consumer =
      new MockConsumer<>("earliest") {
        @Override
        public synchronized ConsumerRecords<String, String> poll(Duration timeout) {
          waits.add(timeout.toMillis());
          millis += timeout.toMillis();
          return super.poll(timeout);
        }
      };

  @BeforeEach
  void assign() {
    consumer.assign(List.of(QUOTES));
    consumer.seek(QUOTES, 0);
    consumer.updateEndOffsets(Map.of(QUOTES, 0L));
  }

  @Test
  void aQuietEngineCommitsTenMillisecondsAfterItsFirstWorkAndThenRests() {
    work();
    millis += 4;
    work();
    poll(4);
    assertThat(commits).containsExactly(10L);
    assertThat(waits).containsExactly(6L, 30L, 30L);
  }

  @Test
  void aBusyEngineCommitsAfterTwoFifthsOfTheInterval() {
    busy = true;
    work();
    poll(3);
    assertThat(commits).containsExactly(40L);
    assertThat(waits).containsExactly(30L, 10L);
  }

  @Test
  void anEngineThatIsBehindCommitsAtTheIntervalOrAfterFourTimesItsLastCommit() {
    consumer.updateEndOffsets(Map.of(QUOTES, 1L));
    work();
    poll(5);
    assertThat(waits).containsExactly(10L, 30L, 30L, 30L);
    assertThat(behind).containsExactly(100L);
    millis += 60;
    poll(1);
    work();
    poll(10);
    // The commit ended at 160, and the next record came at 190.
    assertThat(commits).containsExactly(100L, 190L + 4 * 60);
  }

  @Test
  void whatATimerHasDoneIsCommittedAnIntervalAfterTheLastCommit() {
    millis += 25;
    pacer.timerRan(() -> commits.add(millis));
    poll(4);
    assertThat(commits).containsExactly(100L);
  }

  @Test
  void aTaskThatHasCommittedOrClosedIsAskedNothing() {
    work();
    pacer.settled();
    poll(2);
    assertThat(commits).isEmpty();
    assertThat(waits).containsExactly(30L, 30L);
  }

  private void work() {
    pacer.read(() -> commits.add(millis));
  }

  private void poll(int times) {
    for (int i = 0; i < times; i++) {
      pacer.poll(consumer, Duration.ofMillis(30), Duration.ofMillis(100));
    }
  }
}
