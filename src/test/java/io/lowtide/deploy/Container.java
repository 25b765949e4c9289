package io.lowtide.deploy;

import static java.util.stream.Collectors.joining;

import io.lowtide.Json;
import io.lowtide.Program;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Stands in for a container, with no container engine. Its mounts become paths under a folder and
 * its addresses become free ones; all else in a command, a variable or a file stays as written.
 */
final class Container {
  private final Path root;
  private final Map<String, String> swaps;

  /**
   * @param addresses what stands for each
   */
  Container(Path root, Map<String, String> addresses) throws IOException {
    this.root = Files.createDirectories(root);
    swaps = new HashMap<>(addresses);
  }

  /** Gives what stands for a file or a folder, whose parent now exists. */
  Path mount(String target) throws IOException {
    Path local = root.resolve(target.substring(1));
    Files.createDirectories(local.getParent());
    swaps.put(target, local.toString());
    return local;
  }

  String translate(String text) {
    String anyOfThem =
        swaps.keySet().stream()
            .sorted(Comparator.comparing(String::length).reversed())
            .map(Pattern::quote)
            .collect(joining("|"));
    return Pattern.compile(anyOfThem)
        .matcher(text)
        .replaceAll(found -> Matcher.quoteReplacement(swaps.get(found.group())));
  }

  Program run(String program, List<String> args, Map<String, String> environment) {
    List<String> command = new ArrayList<>(List.of(program));
    args.forEach(word -> command.add(translate(word)));
    Map<String, String> variables = new HashMap<>(environment);
    variables.replaceAll((name, value) -> translate(value));
    return new Program(root, variables, command);
  }

  /** Runs the Dockerfile's entry point, with its variables, on the jar that it would copy. */
  Program runImage(List<String> args, Map<String, String> environment) throws IOException {
    List<String> command = new ArrayList<>();
    Map<String, String> variables = new HashMap<>();
    for (String line :
        Files.readString(Path.of("Dockerfile")).replace("\\\n", "").lines().toList()) {
      String[] words = line.split("[ =]", -1);
      if (line.startsWith("COPY --from=build /build/")) {
        swaps.put(words[4], Path.of(words[3].replace("/build/", "")).toAbsolutePath().toString());
      } else if (words[0].equals("ENV")) {
        variables.put(words[1], words[2]);
      } else if (words[0].equals("ENTRYPOINT")) {
        Json.parse(line.substring(words[0].length())).forEach(word -> command.add(word.asText()));
      }
    }
    command.addAll(args);
    variables.putAll(environment);
    String java = Path.of(System.getProperty("java.home"), "bin", command.remove(0)).toString();
    return run(java, command, variables);
  }
}
