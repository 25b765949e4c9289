package io.lowtide.stream.stage;

import io.lowtide.config.Config;
import io.lowtide.market.Nanos;
import io.lowtide.market.Tick;
import io.lowtide.records.BadRecordException;
import io.lowtide.records.InputDecoder;
import io.lowtide.records.Kind;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.streams.processor.TimestampExtractor;

/**
 * Reads each tick as Kafka Streams asks for its time. Streams then takes quotes and trades in the
 * order of the market's clock, so that in a backlog neither runs days ahead of the other.
 */
public final class TickReader implements TimestampExtractor {
  private final InputDecoder decoder;

  public TickReader(Config config) {
    decoder = new InputDecoder(config);
  }

  @Override
  public long extract(ConsumerRecord<Object, Object> record, long partitionTime) {
    TickRecord tick = (TickRecord) record.value();
    tick.plain = PlainTickParser.parse(tick) && !isAhead(tick.time, partitionTime);
    if (tick.plain) {
      return tick.time / Nanos.MILLI;
    }
    try {
      Kind kind = tick.isQuote ? Kind.QUOTES : Kind.TRADES;
      tick.decoded =
          (Tick) decoder.decode(kind, tick.bytes, System.currentTimeMillis() * Nanos.MILLI);
      return Math.max(0, tick.decoded.time() / Nanos.MILLI);
    } catch (BadRecordException bad) {
      tick.rejection = bad.reason();
      return Math.max(0, partitionTime);
    }
  }

  /** A time no later than one already accepted needs no look at the clock. */
  private static boolean isAhead(long time, long partitionTime) {
    return time / Nanos.MILLI > partitionTime
        && time - Nanos.HOUR > System.currentTimeMillis() * Nanos.MILLI;
  }
}
