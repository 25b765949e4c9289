package io.lowtide.config;

import io.lowtide.alerts.AlertSettings;
import io.lowtide.engine.EngineSettings;
import io.lowtide.market.Settings;
import java.util.List;
import java.util.Map;

/**
 * The whole configuration. In the file, the keys of {@code settings} and {@code inputs} stand at
 * the top level.
 *
 * @param kafka passed to every Kafka client, and to Kafka Streams
 */
public record Config(
    Settings settings,
    Map<String, String> kafka,
    TopicSettings topics,
    EngineSettings engine,
    InputSettings inputs,
    AlertSettings alerts,
    AccessSettings access,
    Map<String, WebhookSettings> webhooks,
    RegistrySettings registry,
    HistorySettings history,
    IncidentSettings incidents) {

  public static final Config DEFAULTS =
      new Config(
          Settings.DEFAULTS,
          Map.of(),
          TopicSettings.DEFAULTS,
          EngineSettings.DEFAULTS,
          InputSettings.DEFAULTS,
          AlertSettings.DEFAULTS,
          AccessSettings.DEFAULTS,
          Map.of(),
          RegistrySettings.DEFAULTS,
          HistorySettings.DEFAULTS,
          IncidentSettings.DEFAULTS);

  public Config {
    if (!settings.currency().matches("[A-Z]{3,5}")) {
      throw new IllegalArgumentException("currency must be a code in capitals, such as USD");
    }
    if (incidents.escalateTo() != null && !webhooks.containsKey(incidents.escalateTo())) {
      throw new IllegalArgumentException("incidents.escalateTo must name one of the webhooks");
    }
    for (Feed feed : inputs.feeds()) {
      if (TopicSettings.LABELS.stream()
          .map(topics::name)
          .anyMatch(own -> own.equals(feed.topic()))) {
        throw new IllegalArgumentException(
            "feeds cannot map " + feed.topic() + ", which is one of Lowtide's own topics");
      }
    }
  }

  public Config withSettings(Settings other) {
    return new Config(
        other, kafka, topics, engine, inputs, alerts, access, webhooks, registry, history,
        incidents);
  }

  public Config withKafka(Map<String, String> changed) {
    return new Config(
        settings, changed, topics, engine, inputs, alerts, access, webhooks, registry, history,
        incidents);
  }

  public Config withFiles(FileSettings files) {
    return new Config(
        settings,
        kafka,
        topics,
        engine,
        new InputSettings(
            inputs.aliases(), inputs.sessions(), inputs.feeds(), files, inputs.types()),
        alerts,
        access,
        webhooks,
        registry,
        history,
        incidents);
  }

  public Config withHistory(HistorySettings changed) {
    return new Config(
        settings, kafka, topics, engine, inputs, alerts, access, webhooks, registry, changed,
        incidents);
  }

  public Config withTopics(TopicSettings changed) {
    return new Config(
        settings, kafka, changed, engine, inputs, alerts, access, webhooks, registry, history,
        incidents);
  }

  /** Leaves out the values of Kafka's settings, some of which are secrets. */
  @Override
  public String toString() {
    return "Config"
        + List.of(
            settings,
            kafka.keySet(),
            topics,
            engine,
            inputs,
            alerts,
            access,
            webhooks,
            registry,
            history,
            incidents);
  }
}
