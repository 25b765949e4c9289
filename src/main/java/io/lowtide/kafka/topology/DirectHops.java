package io.lowtide.kafka.topology;

import static java.util.Objects.requireNonNull;

import io.lowtide.engine.message.Hop;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.ThreadLocalRandom;
import java.util.stream.IntStream;
import org.apache.kafka.clients.consumer.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Lets a stream thread that has all the work hand messages from stage to stage inside one
 * transaction. A tick then waits for one commit, and not for three.
 *
 * <p>With exactly-once, a thread's tasks commit or fail together, so a message that is handed over
 * counts once, as one on a topic does. It is handed over only if all that was ever written to its
 * hop has been read, so it overtakes nothing. To know that, the thread marks what it writes and
 * looks for its last mark. Any other message goes to its topic.
 */
public final class DirectHops {
  /** A larger burst, such as a day's new profiles, is better read over several commits. */
  static final int MOST_HELD = 256;

  /** Few messages go to a stage that is earlier in this order, and those take their topic. */
  private static final List<Hop<?>> ORDER = List.of(Hop.TO_LEDGER, Hop.TO_MARKET, Hop.TO_RISK);

  /** A partition of a stage, while it is running. */
  interface Task {
    /** Null for an intake. */
    @Nullable Hop<?> reads();

    int partition();

    void receive(byte[] message, Task sender);

    /** Sends and stores what it holds back, if it has done anything since it last did so. */
    void finishWork();

    /**
     * @param partition may be {@link Hop#ALL}
     * @param mark to be given to {@link #read} with the message; null if it needs none
     */
    void write(Hop<?> hop, int partition, byte[] message, @Nullable Long mark);
  }

  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record Held(Task sender, int partition, byte[] message) {}

  private final class Way {
    final Hop<?> hop;
    final List<Held> held = new ArrayList<>();
    final @Nullable Task[] readers = new Task[partitions];

    /** By partition, the mark on the last message written, and whether that has been read. */
    final long[] lastMarks = new long[partitions];

    final boolean[] allRead = new boolean[partitions];

    Way(Hop<?> hop) {
      this.hop = hop;
    }

    void write(Held each) {
      // No other writer, and no aborted transaction, will have used the same.
      long mark = ThreadLocalRandom.current().nextLong();
      partitionsOf(each)
          .forEach(
              partition -> {
                lastMarks[partition] = mark;
                allRead[partition] = false;
              });
      each.sender().write(hop, each.partition(), each.message(), alone ? mark : null);
    }

    void writeHeld() {
      held.forEach(this::write);
      held.clear();
    }

    void handOverHeld() {
      if (polling
          || !held.stream().flatMapToInt(this::partitionsOf).allMatch(each -> allRead[each])) {
        writeHeld();
      }
      List<Held> all = List.copyOf(held);
      held.clear();
      for (Held each : all) {
        partitionsOf(each)
            .forEach(to -> requireNonNull(readers[to]).receive(each.message(), each.sender()));
      }
    }

    IntStream partitionsOf(Held each) {
      return each.partition() == Hop.ALL
          ? IntStream.range(0, partitions)
          : IntStream.of(each.partition());
    }
  }

  private final int partitions;
  private final List<Way> ways;
  private final List<Task> intakes = new ArrayList<>();
  private boolean alone;
  private boolean assignmentSeen;
  private boolean polling;

  DirectHops(int partitions) {
    this.partitions = partitions;
    ways = ORDER.stream().map(Way::new).toList();
  }

  /**
   * Call before each poll. A rebalance commits within one, and if that fails Kafka Streams wipes
   * only the tasks that had records or timers of their own. So nothing is handed over then.
   */
  public void polling() {
    polling = true;
  }

  /** Call after each poll. It looks once a commit, and when the thread's tasks have changed. */
  public void polled(Consumer<?, ?> consumer) {
    polling = false;
    if (!assignmentSeen) {
      assignmentSeen = true;
      setAlone(
          !intakes.isEmpty()
              && consumer.assignment().size()
                  == consumer.subscription().stream()
                      .mapToInt(topic -> consumer.partitionsFor(topic).size())
                      .sum());
    }
  }

  private void setAlone(boolean now) {
    if (now != alone) {
      alone = now;
      for (Way way : ways) {
        Arrays.fill(way.lastMarks, 0);
        Arrays.fill(way.allRead, false);
      }
    }
  }

  void started(Task task) {
    Hop<?> hop = task.reads();
    if (hop == null) {
      intakes.add(task);
    } else {
      wayOf(hop).readers[task.partition()] = task;
    }
    tasksChanged();
  }

  /** It has either just committed, or is being taken back with all that it sent. */
  void stopped(Task task) {
    intakes.remove(task);
    for (Way way : ways) {
      way.held.removeIf(each -> each.sender().equals(task));
      Arrays.asList(way.readers).replaceAll(reader -> task.equals(reader) ? null : reader);
    }
    tasksChanged();
  }

  private void tasksChanged() {
    setAlone(false);
    assignmentSeen = false;
  }

  /**
   * @param isLive it is no part of a load, which no one waits for by the millisecond
   */
  void send(Task sender, Hop<?> hop, int partition, byte[] message, boolean isLive) {
    Way way = wayOf(hop);
    way.held.add(new Held(sender, partition, message));
    if (!alone || !isLive || way.held.size() > MOST_HELD) {
      way.writeHeld();
    }
  }

  /** A message with this mark has been read from its topic. */
  void read(Hop<?> hop, int partition, long mark) {
    Way way = wayOf(hop);
    way.allRead[partition] |= way.lastMarks[partition] == mark;
  }

  /** Kafka Streams comes to its tasks in any order, so the first finishes the work of all. */
  void beforeCommit() {
    assignmentSeen = false;
    intakes.forEach(Task::finishWork);
    for (Way way : ways) {
      way.handOverHeld();
      Arrays.stream(way.readers).filter(Objects::nonNull).forEach(Task::finishWork);
    }
    ways.forEach(Way::writeHeld);
  }

  private Way wayOf(Hop<?> hop) {
    return ways.get(ORDER.indexOf(hop));
  }
}
