package io.lowtide.kafka.topology;

import io.lowtide.config.Config;
import io.lowtide.config.TopicSettings;
import io.lowtide.engine.input.Kind;
import io.lowtide.engine.ledger.LedgerStage;
import io.lowtide.engine.market.MarketStage;
import io.lowtide.engine.message.Hop;
import io.lowtide.engine.risk.RiskStage;
import io.lowtide.engine.state.Store;
import io.lowtide.kafka.internals.CommitHook;
import io.lowtide.kafka.internals.TickReader;
import io.lowtide.records.output.Output;
import io.micrometer.core.instrument.MeterRegistry;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.IntegerDeserializer;
import org.apache.kafka.common.serialization.IntegerSerializer;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.processor.StreamPartitioner;
import org.apache.kafka.streams.processor.TimestampExtractor;
import org.apache.kafka.streams.processor.internals.InternalTopicProperties;

/**
 * The stages and how they are joined. Ticks, bars, reference data and orders each have an intake of
 * their own, so that a fill never queues behind a backlog of the others.
 */
public final class LowtideTopology extends Topology {
  /** A record with no timestamp must not stop the engine. */
  private static final TimestampExtractor ARRIVAL =
      (record, unused) -> Math.max(0, record.timestamp());

  @SuppressWarnings("removal") // Deprecated, yet still the interface's one abstract method.
  private static final StreamPartitioner<Integer, byte[]> BY_KEY =
      (topic, key, value, partitions) ->
          Optional.of(
              key == Hop.ALL
                  ? IntStream.range(0, partitions).boxed().collect(Collectors.toSet())
                  : Set.of(key));

  private final ProcessShare share;
  private final Config config;
  private final TopicSettings topics;

  /** Streams numbers tasks in the order of the stages, and stored state goes by those numbers. */
  public LowtideTopology(Config config, MeterRegistry meters) {
    this.config = config;
    share = new ProcessShare(config, meters);
    topics = config.topics();
    for (Hop<?> hop : Hop.all()) {
      // The one way to a repartition topic, which Streams creates and purges, with many writers.
      internalTopologyBuilder.addInternalTopic(
          hop.label(), new InternalTopicProperties(topics.partitions()));
    }
    intake("tick-intake", new TickReader(config, share.formats()), Kind.QUOTES, Kind.TRADES);
    // Apart from the rest, since Streams checks each of a task's empty topics for every record.
    intake("bar-intake", ARRIVAL, Kind.BARS);
    intake(
        "reference-intake",
        ARRIVAL,
        Kind.INSTRUMENTS,
        Kind.ACTIONS,
        Kind.CORRELATIONS,
        Kind.DISMISSALS);
    intake("order-intake", ARRIVAL, Kind.POSITIONS, Kind.FILLS, Kind.NAVS, Kind.LIMITS);
    stage(
        "market",
        context -> StageProcessor.reading(Hop.TO_MARKET, new MarketStage(context)),
        source(Hop.TO_MARKET),
        List.of(Store.MARKET_WINDOWS, Store.MARKET_DAYS, Store.MARKET_HEADS),
        List.of(Hop.TO_LEDGER, Hop.TO_RISK),
        List.of(Output.LIQUIDITY_ALERTS, Output.DESK_VIEW, Output.REJECTS));
    stage(
        "ledger",
        context -> StageProcessor.reading(Hop.TO_LEDGER, new LedgerStage(context)),
        source(Hop.TO_LEDGER),
        List.of(Store.LEDGER),
        List.of(Hop.TO_MARKET, Hop.TO_RISK),
        List.of(Output.REJECTS));
    stage(
        "risk",
        context -> StageProcessor.reading(Hop.TO_RISK, new RiskStage(context)),
        source(Hop.TO_RISK),
        List.of(Store.RISK_STATE, Store.RISK_ESTIMATES),
        List.of(Hop.TO_MARKET),
        List.of(Output.values()));
    for (String topic : config.inputs().feedTopics()) {
      String name = "feed-" + topic;
      stage(
          name,
          context -> IntakeDecoder.ofFeed(context, config, name, topic),
          List.of(source(name, topic, ARRIVAL)),
          List.of(),
          Hop.all(),
          List.of(Output.REJECTS));
    }
  }

  public ProcessShare share() {
    return share;
  }

  private void intake(String name, TimestampExtractor times, Kind... kinds) {
    stage(
        name,
        context -> IntakeDecoder.of(context, config, name, Set.of(kinds)),
        sources(times, kinds),
        List.of(),
        Hop.all(),
        List.of(Output.REJECTS));
  }

  private <K> void stage(
      String name,
      Function<StreamsContext, StageProcessor.Decoding<K>> create,
      List<String> sources,
      List<Store> stores,
      List<Hop<?>> hops,
      List<Output> outputs) {
    addProcessor(
        name, () -> new StageProcessor<>(name, share, create), sources.toArray(String[]::new));
    addStateStore(new CommitHook.Builder(CommitHook.nameFor(name)), name);
    stores.forEach(store -> addStateStore(StreamsStores.builder(store), name));
    for (Hop<?> hop : hops) {
      addSink(
          StreamsContext.sinkName(name, hop.label()),
          hop.label(),
          new IntegerSerializer(),
          new ByteArraySerializer(),
          BY_KEY,
          name);
    }
    for (Output output : outputs) {
      String copy = output.avroTopic(config);
      if (copy != null) {
        addSink(
            StreamsContext.sinkName(name, copy),
            copy,
            new ByteArraySerializer(),
            new ByteArraySerializer(),
            name);
      }
      addSink(
          StreamsContext.sinkName(name, output.label()),
          topics.name(output.label()),
          new ByteArraySerializer(),
          new ByteArraySerializer(),
          name);
    }
  }

  private List<String> sources(TimestampExtractor times, Kind... kinds) {
    return Arrays.stream(kinds)
        .map(kind -> source(kind.label(), topics.name(kind.label()), times))
        .toList();
  }

  private String source(String label, String topic, TimestampExtractor times) {
    String name = "read-" + label;
    addSource(
        org.apache.kafka.streams.AutoOffsetReset.earliest(),
        name,
        times,
        new ByteArrayDeserializer(),
        new ByteArrayDeserializer(),
        topic);
    return name;
  }

  private List<String> source(Hop<?> hop) {
    String name = "read-" + hop.label();
    addSource(name, new IntegerDeserializer(), new ByteArrayDeserializer(), hop.label());
    return List.of(name);
  }
}
