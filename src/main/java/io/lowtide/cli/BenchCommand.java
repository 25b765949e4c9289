package io.lowtide.cli;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.lowtide.bench.Bench;
import io.lowtide.bench.harness.BenchSize;
import io.lowtide.bench.harness.Measurement;
import io.lowtide.cli.output.TextTable;
import io.lowtide.cli.run.DataDirectory;
import io.lowtide.engine.BadInputException;
import io.lowtide.market.Nanos;
import io.lowtide.pages.Figures;
import io.lowtide.records.output.JsonRecords;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(description = "Measure the engine beside its baselines, on this machine.")
final class BenchCommand implements Callable<Integer> {
  enum Format {
    TABLE,
    JSON
  }

  @Option(
      names = "--quick",
      description =
          "One round in place of three, and only the streaming part unless --only names others.")
  boolean quick;

  @Option(
      names = "--scale",
      paramLabel = "N",
      description = "Multiplies instruments and positions. Default: 1.")
  double scale = 1;

  @Option(
      names = "--only",
      paramLabel = "PART",
      split = ",",
      description = "Any of: ${COMPLETION-CANDIDATES}.")
  List<Bench.Part> only = new ArrayList<>();

  @Option(
      names = "--data",
      paramLabel = "DIR",
      description = "CSV files to time report and replay on. Default: a simulated week.")
  @Nullable Path data;

  @Option(names = "--format", description = "table (the default) or json.")
  Format format = Format.TABLE;

  @SuppressWarnings("NullAway.Init")
  @Spec
  CommandSpec spec;

  @Override
  public Integer call() throws IOException {
    if (!(scale >= 0.01 && scale <= 100)) {
      throw new BadInputException("--scale must be from 0.01 to 100");
    }
    if (data != null && !Files.isDirectory(data)) {
      throw new BadInputException("--data: " + data + " is not a folder");
    }
    long start = System.nanoTime();
    Consumer<String> progress =
        step ->
            spec.commandLine()
                .getErr()
                .printf("%4d s  %s%n", (System.nanoTime() - start) / Nanos.SECOND, step);
    List<Measurement> figures = new ArrayList<>();
    for (Bench.Part part : Bench.Part.values()) {
      if (part.isWanted(only, quick)) {
        try (DataDirectory scratch = DataDirectory.open(null)) {
          figures.addAll(
              Bench.run(part, new BenchSize(scale, quick), scratch.state(), data, progress));
        }
      }
    }
    PrintWriter out = spec.commandLine().getOut();
    if (format == Format.JSON) {
      JsonRecords.print(out, json -> write(json, figures));
    } else {
      print(figures, out);
    }
    return 0;
  }

  private void write(JsonGenerator json, List<Measurement> figures) throws IOException {
    json.writeFieldName("hardware");
    new ObjectMapper().writeValue(json, Bench.hardware());
    JsonRecords.number(json, "scale", scale);
    json.writeBooleanField("quick", quick);
    json.writeObjectFieldStart("figures");
    for (Measurement figure : figures) {
      json.writeObjectFieldStart(figure.name());
      JsonRecords.number(json, "value", figure.value());
      JsonRecords.number(json, "baseline", figure.baseline());
      JsonRecords.number(json, "ratio", figure.ratio());
      JsonRecords.number(json, "lowest", figure.lowest());
      JsonRecords.number(json, "highest", figure.highest());
      json.writeNumberField("runs", figure.ratios().size());
      json.writeStringField("unit", figure.unit());
      json.writeEndObject();
    }
    json.writeEndObject();
  }

  private static void print(List<Measurement> figures, PrintWriter out) {
    Bench.Hardware machine = Bench.hardware();
    out.printf(
        "Simulated data on %s, %d cores, %d GiB, %s, %s%n%n",
        machine.processor(),
        machine.cores(),
        machine.memoryGiB(),
        machine.system(),
        machine.java());
    TextTable table =
        new TextTable("Figure", ">Value", ">Baseline", ">Ratio", "Unit", "Range of the ratio");
    for (Measurement figure : figures) {
      table.add(
          figure.name(),
          Figures.amount(figure.value()),
          Figures.amount(figure.baseline()),
          Figures.amount(figure.ratio()),
          figure.unit(),
          figure.ratios().size() == 1
              ? "one run"
              : Figures.amount(figure.lowest()) + " to " + Figures.amount(figure.highest()));
    }
    table.print(out);
  }
}
