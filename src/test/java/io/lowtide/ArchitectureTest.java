package io.lowtide;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import io.lowtide.cli.Main;
import java.time.Instant;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
  /** Top first. A package may use those in later rows, and no other of its own row. */
  private static final List<List<String>> LAYERS =
      List.of(
          List.of("cli"),
          List.of("bench"),
          List.of("web", "kafka", "files", "simulation"),
          List.of("history", "pages"),
          List.of("records", "storage"),
          List.of("config"),
          List.of("analysis"),
          List.of("engine"),
          List.of("limits", "alerts"),
          List.of("portfolio"),
          List.of("measures"),
          List.of("products"),
          List.of("market", "ledger"),
          List.of("doubts", "math"));

  private static final String[] MODEL =
      packages(
          Stream.of(
              "analysis",
              "engine",
              "limits",
              "alerts",
              "portfolio",
              "measures",
              "products",
              "market",
              "ledger",
              "math"));

  private static final JavaClasses SOURCE =
      new ClassFileImporter()
          .importUrl(Main.class.getProtectionDomain().getCodeSource().getLocation());

  private static String[] packages(Stream<String> names) {
    return names.map(name -> "io.lowtide." + name + "..").toArray(String[]::new);
  }

  @Test
  void dependenciesPointOneWay() {
    for (int row = 1; row < LAYERS.size(); row++) {
      for (String name : LAYERS.get(row)) {
        Stream<String> above =
            LAYERS.subList(0, row + 1).stream().flatMap(List::stream).filter(n -> !n.equals(name));
        noClasses()
            .that()
            .resideInAnyPackage(packages(Stream.of(name)))
            .should()
            .dependOnClassesThat()
            .resideInAnyPackage(packages(above))
            .check(SOURCE);
      }
    }
  }

  @Test
  void noPackageIsLeftOut() {
    classes()
        .should()
        .resideInAnyPackage(packages(LAYERS.stream().flatMap(List::stream)))
        .check(SOURCE);
  }

  @Test
  void theModelKnowsNothingOfKafkaJacksonOrHttp() {
    noClasses()
        .that()
        .resideInAnyPackage(MODEL)
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(
            "org.apache.kafka..",
            "com.fasterxml..",
            "io.javalin..",
            "io.micrometer..",
            "java.net..")
        .check(SOURCE);
  }

  @Test
  void theModelReadsNoClock() {
    noClasses()
        .that()
        .resideInAnyPackage(MODEL)
        .should()
        .callMethod(System.class, "currentTimeMillis")
        .orShould()
        .callMethod(System.class, "nanoTime")
        .orShould()
        .callMethod(Instant.class, "now")
        .check(SOURCE);
  }
}
