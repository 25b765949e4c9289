package io.lowtide.web;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.lowtide.Inputs;
import io.lowtide.config.Config;
import io.lowtide.files.FileDataSet;
import io.lowtide.limits.Limit;
import io.lowtide.web.view.JsonTrees;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LimitFileTest {
  private static final String HEADER = "id,portfolio,measure,threshold\n";

  private final FundServer fund = new FundServer();

  @AfterEach
  void stop() {
    fund.close();
  }

  private Client.Answer send(String csv, ObjectNode more) {
    return fund.client.send("POST", "limits/import", more.put("csv", csv).toString());
  }

  private static ObjectNode applying() {
    return JsonTrees.object().put("apply", true);
  }

  @Test
  void anExportIsReadBackTheSameByImportAndByReportAndHoldsNoFormula(@TempDir Path folder)
      throws IOException {
    for (String id : List.of("=1+1", "=\"a\"", "@x;=2", "-1", "0700", "5/10/40", "a \"b\", é")) {
      ObjectNode limit =
          JsonTrees.object().put("id", id).put("portfolio", "fund").put("measure", "dayPnl");
      limit
          .put("bound", "lower")
          .put("threshold", -1.125)
          .put("thresholdUnit", "percentOfNav")
          .put("where", "country=GB|DE;type!=cash");
      fund.client.send("POST", "limits", limit.toString()).json();
    }
    fund.client.post("limits/raise", "{'id':'0700','threshold':-3,'for':'1h'}").json();
    String csv = fund.client.get("limits/export").body();
    Files.writeString(folder.resolve("limits.csv"), csv);

    assertThat(csv).doesNotContainPattern("(?m)^\"?[-=+@\\d]");
    assertThat(send(csv, JsonTrees.object()).json().get("unchanged")).hasSize(8);
    assertThat(new FileDataSet(folder, Config.DEFAULTS).limits())
        .containsExactlyInAnyOrderElementsOf(fund.server.view.limits().all());
  }

  @Test
  void aPreviewListsTheDifferencesAndAnImportMakesThemUnlessLimitsHaveChangedSince() {
    fund.send(
        new Inputs()
            .limit("same", "fund", "var", 1)
            .limit("moved", "fund", "var", 2)
            .limit("left", "fund", "var", 3));
    String csv =
        "Id;Portfolio;Measure;Threshold;Why\r\nsame;fund;var;1\r\nmoved;fund;var;5\r\nnew;fund;var;4;policy\r\n;;;\r\n";
    JsonNode preview = send(csv, JsonTrees.object()).json();

    assertThat(List.of("added", "changed", "unchanged", "notInFile"))
        .map(list -> preview.get(list).get(0).get("id").asText())
        .containsExactly("new", "moved", "same", "left");
    assertThat(preview.at("/ignoredColumns/0").asText()).isEqualTo("Why");
    assertThat(send(csv, applying().put("revision", 2)).status()).isEqualTo(409);
    assertThat(fund.server.written).isEmpty();

    send(csv, applying().put("removeOthers", true).set("revision", preview.get("revision"))).json();
    assertThat(fund.server.view.limits().all())
        .map(Limit::id)
        .containsExactly("moved", "new", "same");
    assertThat(fund.server.written).hasSize(3);
  }

  @Test
  void everyBadLineIsNamedAndOneIsEnoughToImportNothing() {
    String csv = HEADER + "a,fund,var,1\nb,fund,vra,1\n\na,fund,var,2\nc,fund,var,1,000\n";

    assertThat(send(csv, JsonTrees.object()).json().get("errors").findValuesAsText("line"))
        .containsExactly("3", "5", "6");
    assertThat(send(csv, applying()).error()).contains("line 3", "the nearest is var");
    assertThat(send(HEADER, applying().put("removeOthers", true)).error())
        .contains("holds no limit");
    assertThat(send("id,portfolio,measure\n", applying()).error()).contains("threshold is missing");
    assertThat(fund.server.written).isEmpty();
  }
}
