package io.lowtide;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.networknt.schema.SchemaRegistry;
import com.networknt.schema.SpecificationVersion;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** Holds records to the JSON Schemas in {@code docs/schemas}. */
public final class Schemas {
  private Schemas() {}

  /** The record is valid, and the schema describes each of its fields. */
  public static void assertDescribes(String name, JsonNode record) throws IOException {
    JsonNode schema =
        Json.parse(Files.readString(Path.of("docs", "schemas", name + ".schema.json")));
    assertThat(
            SchemaRegistry.withDefaultDialect(SpecificationVersion.DRAFT_2020_12)
                .getSchema(schema)
                .validate(record))
        .isEmpty();
    assertThat(schema.get("properties").fieldNames()).toIterable().containsAll(record::fieldNames);
  }
}
