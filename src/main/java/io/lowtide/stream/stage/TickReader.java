package io.lowtide.stream.stage;

import io.lowtide.config.Config;
import io.lowtide.market.Nanos;
import io.lowtide.market.Tick;
import io.lowtide.records.BadRecordException;
import io.lowtide.records.InputDecoder;
import io.lowtide.records.Kind;
import java.util.ArrayList;
import java.util.List;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.streams.processor.TimestampExtractor;

/**
 * Reads each tick as Kafka Streams asks for its time. Streams then takes quotes and trades in the
 * order of the market's clock, so that in a backlog neither runs days ahead of the other.
 */
public final class TickReader implements TimestampExtractor {
  private final ThreadLocal<InputDecoder> decoders;
  private final boolean plainTicks;

  public TickReader(Config config) {
    decoders = ThreadLocal.withInitial(() -> new InputDecoder(config));
    plainTicks = decoders.get().readsPlainTicks();
  }

  @Override
  public long extract(ConsumerRecord<Object, Object> record, long partitionTime) {
    TickRecord tick = (TickRecord) record.value();
    tick.plain = plainTicks && PlainTickParser.parse(tick) && !isAhead(tick.time, partitionTime);
    if (tick.plain) {
      return tick.time / Nanos.MILLI;
    }
    List<Tick> decoded = new ArrayList<>(1);
    try {
      decoders
          .get()
          .decode(
              tick.isQuote ? Kind.QUOTES : Kind.TRADES,
              (byte[]) record.key(),
              tick.bytes,
              record.timestamp(),
              System.currentTimeMillis() * Nanos.MILLI,
              input -> decoded.add((Tick) input));
      tick.decoded = decoded;
    } catch (BadRecordException bad) {
      tick.rejection = bad.getMessage();
    }
    return Math.max(
        0, tick.decoded.isEmpty() ? partitionTime : decoded.get(0).time() / Nanos.MILLI);
  }

  /** A time no later than one already accepted needs no look at the clock. */
  private static boolean isAhead(long time, long partitionTime) {
    return time / Nanos.MILLI > partitionTime
        && time - Nanos.HOUR > System.currentTimeMillis() * Nanos.MILLI;
  }
}
