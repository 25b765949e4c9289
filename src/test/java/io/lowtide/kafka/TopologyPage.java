package io.lowtide.kafka;

import io.lowtide.config.Config;
import io.lowtide.engine.message.Hop;
import io.lowtide.engine.state.Store;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The page of topology-docs. */
final class TopologyPage {
  private TopologyPage() {}

  static String of(TopologyGraph graph) {
    StringBuilder page =
        new StringBuilder(
            """
            # Topology

            Generated from the code by `mvn test -Dtest=TopologyDocsTest -Dregenerate`. The reasons for this shape are in
            [the design](../docs/design.md). Names and partition counts are the defaults.

            ![The topology](topology.svg)
            """);
    table(page, "Stages", "", "Stage", "Reads", "Stores", "Writes");
    graph
        .steps()
        .forEach(
            step ->
                row(
                    page,
                    code(step.name()),
                    code(step.reads()),
                    code(step.stores()),
                    code(step.writes())));

    String asCreated =
        "The engine creates each of these that is missing, as shown, and [checks](../docs/kafka.md) one that exists.";
    table(page, "Input topics", asCreated, "Topic", "Key", "Value", "Partitions", "Retention");
    TopicPlan.inputs(Config.DEFAULTS).forEach(plan -> row(page, plan, "[JSON](../docs/inputs.md)"));
    table(
        page,
        "Output topics",
        "Read these with `isolation.level=read_committed`.",
        "Topic",
        "Key",
        "Value",
        "Partitions",
        "Retention");
    Stream.concat(
            TopicPlan.outputs(Config.DEFAULTS).stream(),
            TopicPlan.ofRoutes(Config.DEFAULTS.topics()).stream())
        .forEach(
            plan ->
                row(
                    page,
                    plan,
                    plan.key().startsWith("internal")
                        ? "not an interface"
                        : "[JSON](../docs/outputs.md)"));

    String application = new Cluster("", Config.DEFAULTS).applicationId();
    String internal =
        "Not an interface. Each hop has `topics.partitions` partitions, and each value starts with its format's version.";
    table(page, "Internal topics", internal, "Topic", "Key", "Value", "Retention");
    for (Hop<?> hop : Hop.all()) {
      row(
          page,
          code(application + "-" + hop.label()),
          "target partition",
          hop.carries(),
          "until processed");
    }
    row(
        page,
        code(application + "-terms"),
        "none",
        "the format version and settings that the state was built under, in JSON",
        "for ever");
    String logged =
        "Each has a changelog, `"
            + application
            + "-STORE-changelog`, and its values too start with a version.";
    table(page, "Stores", logged, "Store", "Kind", "Key", "Value", "Retention");
    for (Store store : Store.values()) {
      row(
          page,
          Stream.concat(
                  Stream.of(
                      code(store.label()),
                      switch (store.form()) {
                        case WINDOWS -> "window store, RocksDB";
                        case KEYED -> "key-value, RocksDB";
                        case JOURNAL -> "journal, in memory";
                      }),
                  store.description().stream())
              .toArray(String[]::new));
    }
    return page.toString();
  }

  private static void table(StringBuilder page, String title, String note, String... headings) {
    page.append("\n## ").append(title).append("\n\n").append(note.isEmpty() ? "" : note + "\n\n");
    row(page, headings);
    page.append("|---".repeat(headings.length)).append("|\n");
  }

  private static void row(StringBuilder page, TopicPlan plan, String value) {
    row(
        page,
        code(plan.name()),
        plan.key(),
        value,
        Integer.toString(plan.partitions()),
        plan.retention().words());
  }

  private static void row(StringBuilder page, String... cells) {
    page.append(
        Stream.of(cells)
            .map(cell -> cell.replace("|", "\\|"))
            .collect(Collectors.joining(" | ", "| ", " |\n")));
  }

  private static String code(List<String> names) {
    return names.stream().map(TopologyPage::code).collect(Collectors.joining(", "));
  }

  private static String code(String name) {
    return "`" + name + "`";
  }
}
