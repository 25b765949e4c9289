package io.lowtide.kafka.topology;

import static java.util.Objects.requireNonNull;

import io.lowtide.config.Config;
import io.lowtide.engine.input.Kind;
import io.lowtide.engine.input.LoadStep;
import io.lowtide.engine.input.Origin;
import io.lowtide.engine.input.Reject;
import io.lowtide.engine.intake.IntakeStage;
import io.lowtide.kafka.internals.TickBundle;
import io.lowtide.kafka.ticks.TickRecord;
import io.lowtide.records.fields.BadRecordException;
import io.lowtide.records.input.InputDecoder;
import io.lowtide.records.input.LoadJson;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.processor.api.RecordMetadata;
import org.jspecify.annotations.Nullable;

/** Reads the records of input topics for an {@link IntakeStage}, and rejects the bad ones. */
final class IntakeDecoder {
  private final StreamsContext context;
  private final InputDecoder decoder;
  private final IntakeStage stage;
  private final Map<String, Kind> kindsByTopic = new HashMap<>();
  private byte @Nullable [] lastHeader;
  private @Nullable LoadStep lastStep;

  private IntakeDecoder(
      StreamsContext context, Config config, String name, Set<Kind> kinds, String feedTopic) {
    this.context = context;
    decoder = new InputDecoder(config, context.formats());
    stage = new IntakeStage(context, name, kinds, feedTopic, decoder::canonical);
    kinds.forEach(kind -> kindsByTopic.put(config.topics().name(kind.label()), kind));
  }

  /** For some of Lowtide's own topics. */
  static StageProcessor.Decoding<byte[]> of(
      StreamsContext context, Config config, String name, Set<Kind> kinds) {
    IntakeDecoder intake = new IntakeDecoder(context, config, name, kinds, "");
    return new StageProcessor.Decoding<>(
        intake.stage, null, kinds.contains(Kind.QUOTES) ? intake::readTicks : intake::read);
  }

  /** For one of the firm's own topics, whose records may hold inputs of several kinds. */
  static StageProcessor.Decoding<byte[]> ofFeed(
      StreamsContext context, Config config, String name, String topic) {
    IntakeDecoder intake =
        new IntakeDecoder(context, config, name, EnumSet.allOf(Kind.class), topic);
    return new StageProcessor.Decoding<>(intake.stage, null, intake::readFeed);
  }

  private void readTicks(Record<byte[], byte[]> record) {
    for (TickRecord tick : requireNonNull(TickBundle.in(record.headers())).ticks()) {
      Kind kind = tick.isQuote ? Kind.QUOTES : Kind.TRADES;
      if (tick.plain && tick.headers == null) {
        stage.count(kind, null);
        stage.add(tick);
      } else {
        take(kind, origin(tick.offset, tick.key, tick.bytes), tick.headers, tick);
      }
    }
  }

  private void read(Record<byte[], byte[]> record) {
    RecordMetadata source = context.source();
    take(
        requireNonNull(kindsByTopic.get(source.topic())),
        origin(source.offset(), record.key(), record.value()),
        record.headers(),
        null);
  }

  private void take(
      Kind kind, Origin origin, @Nullable Headers headers, @Nullable TickRecord tick) {
    try {
      Header marker = headers == null ? null : headers.lastHeader(LoadJson.MARKER_HEADER);
      if (marker != null) {
        stage.mark(kind, LoadJson.marker(marker.value(), origin.value()));
        return;
      }
      stage.count(kind, stepIn(headers == null ? null : headers.lastHeader(LoadJson.PART_HEADER)));
      if (tick != null && tick.plain) {
        stage.add(tick);
      } else if (tick != null && tick.decoded != null) {
        stage.add(tick.decoded, origin);
      } else {
        decoder
            .decodeAll(kind, origin.value(), context.wallClock())
            .forEach(input -> stage.add(input, origin));
      }
    } catch (BadRecordException bad) {
      context.outputs().reject(new Reject(origin, bad.reason()));
      passOn(decoder.remains(kind, origin.value(), bad.reason(), context.wallClock()), origin);
    }
  }

  /** Thousands of records in a row name the same step. */
  private @Nullable LoadStep stepIn(@Nullable Header header) throws BadRecordException {
    if (header == null) {
      return null;
    }
    if (lastStep == null || !Arrays.equals(header.value(), lastHeader)) {
      lastStep = LoadJson.step(header.value());
      lastHeader = header.value();
    }
    return lastStep;
  }

  private void readFeed(Record<byte[], byte[]> record) {
    Origin origin = origin(context.source().offset(), record.key(), record.value());
    try {
      decoder
          .decodeFeed(
              origin.topic(), record.key(), record.value(), record.timestamp(), context.wallClock())
          .forEach(input -> stage.add(input, origin));
    } catch (BadRecordException bad) {
      context.outputs().reject(new Reject(origin, bad.reason()));
      passOn(
          decoder.feedRemains(
              origin.topic(),
              record.key(),
              record.value(),
              record.timestamp(),
              bad.reason(),
              context.wallClock()),
          origin);
    }
  }

  private void passOn(InputDecoder.Remains remains, Origin origin) {
    remains.rejections().forEach(stage::reject);
    remains.standIns().forEach(input -> stage.add(input, origin));
  }

  private Origin origin(long offset, byte @Nullable [] key, byte @Nullable [] value) {
    RecordMetadata source = context.source();
    return new Origin(source.topic(), source.partition(), offset, key, value);
  }
}
