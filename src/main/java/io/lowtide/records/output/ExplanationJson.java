package io.lowtide.records.output;

import static io.lowtide.records.output.AnalysisJson.texts;
import static io.lowtide.records.output.JsonRecords.number;

import com.fasterxml.jackson.core.JsonGenerator;
import io.lowtide.analysis.explain.Explanation;
import io.lowtide.analysis.explain.Subject;
import java.io.IOException;

/** The JSON of {@code explain} and of its route. */
public final class ExplanationJson {
  private ExplanationJson() {}

  /**
   * @param fromTime of the state that it starts from
   */
  public static JsonRecords.Body of(
      Explanation explanation, long fromTime, long toTime, String currency) {
    return json -> {
      Subject subject = explanation.subject();
      json.writeStringField("portfolio", subject.portfolio());
      json.writeStringField("measure", subject.figure().field());
      json.writeStringField("symbol", subject.rule().symbol());
      json.writeStringField("where", subject.rule().slicing().whereText());
      json.writeStringField("slice", subject.slice());
      json.writeStringField("currency", currency);
      end(json, "from", explanation.from(), fromTime);
      end(json, "to", explanation.to(), toTime);
      json.writeObjectFieldStart("steps");
      for (Explanation.Move move : explanation.moves()) {
        number(json, move.step().field(), move.change());
      }
      json.writeEndObject();
      json.writeObjectFieldStart("behind");
      for (Explanation.Move move : explanation.moves()) {
        behind(json, move);
      }
      json.writeEndObject();
      texts(json, "notes", explanation.notes());
    };
  }

  private static void end(JsonGenerator json, String name, Explanation.End end, long time)
      throws IOException {
    number(json, name, end.value());
    json.writeStringField(name + "Time", JsonRecords.time(time));
    json.writeBooleanField(name + "Complete", end.complete());
    texts(json, name + "Flags", end.flags());
  }

  private static void behind(JsonGenerator json, Explanation.Move move) throws IOException {
    json.writeObjectFieldStart(move.step().field());
    json.writeArrayFieldStart("positions");
    for (Explanation.PositionMove position : move.positions()) {
      json.writeStartObject();
      json.writeStringField("symbol", position.symbol());
      number(json, "change", position.change());
      number(json, "from", position.from());
      number(json, "to", position.to());
      json.writeEndObject();
    }
    json.writeEndArray();
    number(json, "rest", move.rest());
    json.writeEndObject();
  }
}
