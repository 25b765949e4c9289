package io.lowtide.deploy;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.lowtide.Program;
import io.lowtide.Programs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.yaml.snakeyaml.Yaml;

/** What Helm makes of the chart, as the release "lowtide" in the namespace "risk". */
record Chart(List<JsonNode> objects) {

  static Program helm(Path folder, String values, String... words) throws IOException {
    List<String> command = new ArrayList<>(List.of(Programs.find("helm").toString()));
    command.addAll(List.of(words));
    Path file = Files.writeString(Files.createTempFile(folder, "values", ".yaml"), values);
    command.addAll(
        List.of(
            Path.of("helm").toAbsolutePath().toString(), "--namespace=risk", "--values=" + file));
    return new Program(folder, Map.of(), command);
  }

  static Chart render(Path folder, String values) throws IOException {
    List<JsonNode> objects = new ArrayList<>();
    for (Object object : new Yaml().loadAll(helm(folder, values, "template", "lowtide").output())) {
      objects.add(new ObjectMapper().valueToTree(object));
    }
    return new Chart(objects);
  }

  /** The values that the manual shows. */
  static String documentedValues() throws IOException {
    return Files.readString(Path.of("docs/deployment.md"))
        .replaceFirst("(?s).*?```yaml\n(.*?)```.*", "$1");
  }

  List<String> kinds() {
    return objects.stream().map(object -> object.path("kind").asText()).toList();
  }

  JsonNode first(String kind) {
    return objects.get(kinds().indexOf(kind));
  }

  JsonNode pod() {
    return first("StatefulSet").at("/spec/template/spec");
  }

  JsonNode container() {
    return pod().at("/containers/0");
  }
}
