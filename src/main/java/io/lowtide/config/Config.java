package io.lowtide.config;

import io.lowtide.market.Settings;
import java.util.Map;

/**
 * The whole configuration. In the file, {@code currency}, {@code session} and {@code model} stand
 * at the top level.
 *
 * @param kafka passed to every Kafka client, and to Kafka Streams
 */
public record Config(
    Settings settings, Map<String, String> kafka, TopicSettings topics, EngineSettings engine) {

  public static final Config DEFAULTS =
      new Config(Settings.DEFAULTS, Map.of(), TopicSettings.DEFAULTS, EngineSettings.DEFAULTS);

  public Config withSettings(Settings changed) {
    return new Config(changed, kafka, topics, engine);
  }

  public Config withKafka(Map<String, String> changed) {
    return new Config(settings, changed, topics, engine);
  }
}
