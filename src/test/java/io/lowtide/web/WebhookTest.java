package io.lowtide.web;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.lowtide.config.WebhookSettings;
import io.lowtide.web.alerting.Webhook;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.time.Duration;
import java.time.Instant;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class WebhookTest {
  private static final byte[] EVENT =
      """
      {"eventId":"e1","ts":"2020-01-01T00:00:00Z","limit":"<!channel> & co","portfolio":"fund","state":"BREACH","utilisation":1.25,"cause":"TRADE"}"""
          .getBytes(UTF_8);

  private static Webhook to(Receiver receiver, WebhookSettings.Format format) {
    return new Webhook(
        "test",
        new WebhookSettings(receiver.address() + "/hook", format),
        new SimpleMeterRegistry());
  }

  @Test
  void aNameStaysTextInSlack() throws Exception {
    try (Receiver receiver = new Receiver()) {
      to(receiver, WebhookSettings.Format.SLACK).deliver(EVENT, Instant.now(), 1);

      assertThat(receiver.taken("/hook").get(0).body().get("text").asText())
          .isEqualTo(
              "BREACH: limit &lt;!channel&gt; &amp; co on fund is at 125.0%, cause TRADE [2020-01-01T00:00:00Z, event e1]");
    }
  }

  @ParameterizedTest
  @CsvSource({
    "500, 50, 0, false",
    "429, 50, 0, false",
    "401, 50, 0, false",
    "400, 2, 0, false",
    "400, 3, 0, true",
    "500, 1, 25, true"
  })
  void itGivesUpOnlyOnAnEventThatIsRefusedOrOld(int status, int attempt, int hoursOld, boolean done)
      throws Exception {
    try (Receiver receiver = new Receiver()) {
      receiver.answerWith(status);
      assertThat(
              to(receiver, null)
                  .deliver(EVENT, Instant.now().minus(Duration.ofHours(hoursOld)), attempt))
          .isEqualTo(done);
    }
  }
}
