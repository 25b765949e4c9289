package io.lowtide.web.alerting;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import io.lowtide.config.WebhookSettings;
import java.time.Duration;
import java.util.List;
import java.util.Objects;

/**
 * What one kind of receiver is told of limit events, liquidity alerts and escalations, and in what
 * form.
 */
interface WebhookFormat {
  static WebhookFormat of(WebhookSettings settings) {
    return switch (Objects.requireNonNullElse(settings.format(), WebhookSettings.Format.JSON)) {
      case JSON -> records -> records.get(0).bytes();
      case SLACK -> ChatFormat.SLACK;
      case TEAMS -> ChatFormat.TEAMS;
      case PAGERDUTY -> new PagerDutyFormat(requireNonNull(settings.routingKey()));
    };
  }

  /** An event or an alert, as it was published and as it reads. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  record Posted(byte[] bytes, JsonNode json) {}

  default boolean wants(JsonNode record) {
    return true;
  }

  /** Whether these may be one post. One alone always may. */
  default boolean fit(List<Posted> records) {
    return false;
  }

  default Duration betweenPosts() {
    return Duration.ZERO;
  }

  byte[] body(List<Posted> records);
}
