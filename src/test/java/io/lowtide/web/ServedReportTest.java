package io.lowtide.web;

import static org.assertj.core.api.Assertions.assertThat;

import io.lowtide.records.output.JsonRecords;
import io.lowtide.web.view.JsonTrees;
import io.lowtide.web.view.ServedReport;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.StringWriter;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.IntSupplier;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;

/** Each portfolio is far larger than a writer's buffer. */
class ServedReportTest {
  private static final int POSITIONS = 5_000;
  private static final String PORTFOLIO =
      "{\"portfolio\":\"fund\",\"positions\":[%s]}"
          .formatted(String.join(",", Collections.nCopies(POSITIONS, "{\"symbol\":\"IBM\"}")));

  private final List<Integer> writtenWhenAsked = new ArrayList<>();

  private ServedReport threePortfolios(IntSupplier written) {
    Supplier<String> portfolio =
        () -> {
          writtenWhenAsked.add(written.getAsInt());
          return PORTFOLIO;
        };
    return new ServedReport(
        JsonTrees.object(), Collections.nCopies(3, portfolio), List.of(), List.of());
  }

  @Test
  void jsonIsWrittenBeforeTheNextPortfolioIsPutTogether() throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    JsonRecords.stream(out, threePortfolios(out::size));

    assertThat(JsonTrees.parse(out.toByteArray()).path("portfolios")).hasSize(3);
    assertThat(writtenWhenAsked.get(2)).isGreaterThan(out.size() / 2);
  }

  @Test
  void soIsCsvOnceItsColumnsAreKnown() throws IOException {
    StringWriter out = new StringWriter();
    threePortfolios(() -> out.getBuffer().length()).writeCsv(out);

    assertThat(out.toString().lines()).hasSize(1 + 3 * (1 + POSITIONS));
    assertThat(writtenWhenAsked).hasSize(6).startsWith(0, 0, 0);
    assertThat(writtenWhenAsked.get(5)).isGreaterThan(out.getBuffer().length() / 2);
  }
}
