package io.lowtide.web.view;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.lowtide.alerts.AlertKind;
import io.lowtide.config.Config;
import io.lowtide.records.AuditEntry;
import io.lowtide.records.BadRecordException;
import io.lowtide.records.DeskRecord;
import io.lowtide.records.Output;
import java.io.UncheckedIOException;
import java.time.Clock;
import java.time.DateTimeException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** All that the routes know. It follows the topics, never the engine's state. */
public final class Desk {
  private static final Logger LOG = LoggerFactory.getLogger(Desk.class);

  private final Config config;
  private final Heartbeats heartbeats;
  private final RiskView risk;
  private final Incidents incidents;
  private final LimitCatalogue limits;
  private final DayHistory history;
  private final Recent audit = new Recent();
  private final LiquidityBoard liquidity = new LiquidityBoard();

  public Desk(Config config, Clock clock) {
    this.config = config;
    heartbeats = new Heartbeats(config.topics().partitions(), clock);
    risk = new RiskView(heartbeats::isLive);
    incidents = new Incidents(risk, heartbeats);
    limits = new LimitCatalogue(config);
    history = new DayHistory(config.settings().session());
  }

  /**
   * @param value null for a tombstone
   */
  public void accept(Output output, String key, byte @Nullable [] value) {
    risk.accept(output, key, value);
    if (value == null) {
      return;
    }
    try {
      switch (output) {
        case AUDIT -> audited(value);
        case LIQUIDITY_ALERTS -> alerted(value);
        case DESK_VIEW -> viewed(key, value);
        default -> {}
      }
    } catch (BadRecordException
        | UncheckedIOException
        | IllegalArgumentException
        | DateTimeException foreign) {
      // These topics are kept for ever, so one stray record would stop every start.
      LOG.warn(
          "Skipped a record on {} that Lowtide did not write",
          config.topics().name(output.label()));
    }
  }

  private void alerted(byte[] value) {
    ObjectNode alert = Trees.parse(value);
    liquidity.alert(AlertKind.valueOf(alert.path("kind").asText()), alert, value);
  }

  private void audited(byte[] value) throws BadRecordException {
    JsonNode entry = Trees.parse(value);
    AuditEntry.Action action = AuditEntry.Action.valueOf(entry.path("action").asText());
    limits.accept(action, entry);
    incidents.accept(action, entry);
    audit.add(value);
  }

  private void viewed(String key, byte[] value) {
    switch (key.substring(0, Math.max(0, key.indexOf('|')))) {
      case "heartbeat" -> heartbeats.accept(DeskRecord.read(value, DeskRecord.Heartbeat.class));
      case "point" -> history.accept(DeskRecord.read(value, DeskRecord.Point.class));
      case "fills" -> history.accept(DeskRecord.read(value, DeskRecord.Fills.class));
      case "peak" -> incidents.accept(DeskRecord.read(value, DeskRecord.Peak.class));
      case "liquidity" -> liquidity.reading(key, value);
      default -> throw new IllegalArgumentException(key);
    }
  }

  public Config config() {
    return config;
  }

  public Heartbeats heartbeats() {
    return heartbeats;
  }

  public RiskView risk() {
    return risk;
  }

  public Incidents incidents() {
    return incidents;
  }

  public LimitCatalogue limits() {
    return limits;
  }

  public DayHistory history() {
    return history;
  }

  public Recent audit() {
    return audit;
  }

  public LiquidityBoard liquidity() {
    return liquidity;
  }
}
