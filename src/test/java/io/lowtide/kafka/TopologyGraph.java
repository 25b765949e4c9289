package io.lowtide.kafka;

import io.lowtide.config.Config;
import io.lowtide.engine.message.Hop;
import io.lowtide.kafka.internals.CommitHook;
import io.lowtide.kafka.topology.LowtideTopology;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.apache.kafka.streams.TopologyDescription;

/** The stages, with what each reads, stores and writes, as Kafka Streams describes them. */
record TopologyGraph(List<Step> steps) {
  record Step(String name, List<String> reads, List<String> stores, List<String> writes) {}

  static TopologyGraph ofDefaults() {
    List<Step> steps = new ArrayList<>();
    for (TopologyDescription.Subtopology part :
        new LowtideTopology(Config.DEFAULTS, new SimpleMeterRegistry())
            .describe()
            .subtopologies()) {
      for (TopologyDescription.Node node : part.nodes()) {
        if (node instanceof TopologyDescription.Processor stage) {
          steps.add(
              new Step(
                  stage.name(),
                  stage.predecessors().stream()
                      .flatMap(source -> ((TopologyDescription.Source) source).topicSet().stream())
                      .sorted()
                      .toList(),
                  stage.stores().stream()
                      .filter(store -> !store.equals(CommitHook.nameFor(stage.name())))
                      .sorted()
                      .toList(),
                  stage.successors().stream()
                      .map(sink -> ((TopologyDescription.Sink) sink).topic())
                      .sorted()
                      .toList()));
        }
      }
    }
    return new TopologyGraph(steps);
  }

  /** 0 for an input topic; otherwise the most stages between an input and this topic. */
  int depthOf(String topic) {
    return steps.stream()
        .filter(step -> step.writes().contains(topic) && !isSideways(step, topic))
        .mapToInt(step -> depthOf(step) + 1)
        .max()
        .orElse(0);
  }

  int depthOf(Step step) {
    return step.reads().stream().mapToInt(this::depthOf).max().orElse(0);
  }

  /** Whether the topic's reader also writes to this stage, and is not risk, which comes last. */
  boolean isSideways(Step writer, String topic) {
    return writer.writes().contains(topic)
        && !topic.equals(Hop.TO_RISK.label())
        && steps.stream()
            .anyMatch(
                reader ->
                    reader.reads().contains(topic)
                        && !Collections.disjoint(reader.writes(), writer.reads()));
  }
}
