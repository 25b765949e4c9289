package io.lowtide.kafka.topology;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.lowtide.engine.message.Hop;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Queue;
import java.util.Random;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.MockConsumer;
import org.apache.kafka.common.PartitionInfo;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** One thread with an intake and two partitions each of the market and of risk. */
class DirectHopsTest {
  private static final TopicPartition QUOTES = new TopicPartition("quotes", 0);
  private static final TopicPartition MORE_QUOTES = new TopicPartition("quotes", 1);

  private record Written(Hop<?> hop, int partition, String text, Long mark) {}

  private final DirectHops hops = new DirectHops(2);
  private final MockConsumer<String, String> consumer = new MockConsumer<>("earliest");
  private final Queue<Written> unread = new ArrayDeque<>();
  private final Relay intake = new Relay(null, 0, Hop.TO_MARKET);
  private final List<Relay> markets =
      List.of(new Relay(Hop.TO_MARKET, 0, Hop.TO_RISK), new Relay(Hop.TO_MARKET, 1, Hop.TO_RISK));
  private final List<Relay> risks =
      List.of(new Relay(Hop.TO_RISK, 0, null), new Relay(Hop.TO_RISK, 1, null));
  private boolean isLive = true;

  /** Passes on what it has been given at the next commit: intake to market 0, a market to all. */
  private final class Relay implements DirectHops.Task {
    final Hop<?> from;
    final int partition;
    final Hop<?> to;
    final List<String> got = new ArrayList<>();
    int passed;

    Relay(Hop<?> from, int partition, Hop<?> to) {
      this.from = from;
      this.partition = partition;
      this.to = to;
    }

    @Override
    public Hop<?> reads() {
      return from;
    }

    @Override
    public int partition() {
      return partition;
    }

    @Override
    public void receive(byte[] message, DirectHops.Task sender) {
      got.add(new String(message, UTF_8));
    }

    @Override
    public void finishWork() {
      while (to != null && passed < got.size()) {
        hops.send(this, to, from == null ? 0 : Hop.ALL, got.get(passed++).getBytes(UTF_8), isLive);
      }
    }

    @Override
    public void write(Hop<?> hop, int target, byte[] message, Long mark) {
      for (int each : target == Hop.ALL ? List.of(0, 1) : List.of(target)) {
        unread.add(new Written(hop, each, new String(message, UTF_8), mark));
      }
    }
  }

  @BeforeEach
  void start() {
    consumer.subscribe(List.of("quotes"));
    consumer.updatePartitions(
        "quotes",
        List.of(
            new PartitionInfo("quotes", 0, null, null, null),
            new PartitionInfo("quotes", 1, null, null, null)));
    consumer.rebalance(List.of(QUOTES, MORE_QUOTES));
    Stream.of(List.of(intake), markets, risks).flatMap(List::stream).forEach(hops::started);
    hops.polled(consumer);
  }

  @Test
  void theFirstTickTakesThreeCommitsAndTheNextTakesOne() {
    assertThat(commitsFor("first")).isEqualTo(3);
    assertThat(commitsFor("second")).isEqualTo(1);
    assertThat(unread).isEmpty();
  }

  @Test
  void aThreadThatSharesItsInputsWithAnotherUsesTheTopics() {
    commitsFor("first");
    consumer.rebalance(List.of(QUOTES));
    commit();
    assertThat(List.of(commitsFor("second"), commitsFor("third"))).containsOnly(3);
  }

  @Test
  void aTaskThatHasStartedAgainMayHaveOthersMessagesToReadFirst() {
    commitsFor("first");
    hops.stopped(risks.get(1));
    hops.started(risks.get(1));
    hops.polled(consumer);
    assertThat(List.of(commitsFor("second"), commitsFor("third"))).containsExactly(3, 1);
  }

  @Test
  void aLoadAndALargeBurstTakeTheTopics() {
    commitsFor("first");
    isLive = false;
    assertThat(commitsFor("loaded")).isEqualTo(3);
    isLive = true;
    intake.got.addAll(Collections.nCopies(DirectHops.MOST_HELD, "burst"));
    assertThat(commitsFor("last")).isEqualTo(3);
  }

  @Test
  void aCommitWithinARebalanceTouchesNoTaskThatHasNotWorked() {
    commitsFor("first");
    intake.got.add("second");
    hops.polling();
    hops.beforeCommit();
    assertThat(markets.get(0).got).containsExactly("first");
    assertThat(unread).extracting(Written::text).containsExactly("second");
  }

  @Test
  void whatAFailedTaskHeldIsNeverSent() {
    commitsFor("first");
    hops.send(intake, Hop.TO_MARKET, 0, "taken back".getBytes(UTF_8), true);
    hops.stopped(intake);
    commit();
    assertThat(unread).isEmpty();
    assertThat(markets.get(0).got).containsExactly("first");
  }

  @Test
  void howeverSlowlyTheTopicsAreReadEachMessageComesOnceAndInItsTurn() {
    for (int seed = 0; seed < 200; seed++) {
      Random random = new Random(seed);
      for (int step = 0; step < 30; step++) {
        isLive = random.nextInt(8) > 0;
        intake.got.add(seed + "/" + step);
        read(random.nextInt(6));
        commit();
      }
      commitsFor("end " + seed);
    }
    assertThat(risks).allSatisfy(risk -> assertThat(risk.got).isEqualTo(intake.got));
  }

  private int commitsFor(String tick) {
    intake.got.add(tick);
    int commits = 0;
    for (; !risks.stream().allMatch(risk -> risk.got.contains(tick)); commits++) {
      read(Integer.MAX_VALUE);
      commit();
    }
    return commits;
  }

  private void read(int most) {
    for (int i = 0; i < most && !unread.isEmpty(); i++) {
      Written next = unread.remove();
      (next.hop().equals(Hop.TO_MARKET) ? markets : risks)
          .get(next.partition())
          .got
          .add(next.text());
      if (next.mark() != null) {
        hops.read(next.hop(), next.partition(), next.mark());
      }
    }
  }

  private void commit() {
    hops.beforeCommit();
    hops.polled(consumer);
  }
}
