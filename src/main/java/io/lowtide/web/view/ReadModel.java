package io.lowtide.web.view;

import com.fasterxml.jackson.databind.JsonNode;
import io.lowtide.config.Config;
import io.lowtide.config.UserText;
import io.lowtide.doubts.Doubt;
import io.lowtide.doubts.OpenDoubt;
import io.lowtide.limits.Limit;
import io.lowtide.limits.PortfolioPattern;
import io.lowtide.market.Nanos;
import io.lowtide.records.fields.BadRecordException;
import io.lowtide.records.output.AuditEntry;
import io.lowtide.records.output.DashboardRecord;
import io.lowtide.records.output.Output;
import io.lowtide.web.view.PublishedRecords.AuditFields;
import io.lowtide.web.view.PublishedRecords.EventFields;
import io.lowtide.web.view.PublishedRecords.RejectFields;
import java.time.Clock;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.commons.lang3.StringUtils;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The data behind the routes. It is built from the output topics, not from the engine's state. */
public final class ReadModel {
  private static final Logger LOG = LoggerFactory.getLogger(ReadModel.class);

  private static final int REJECT_TEXT = 400;
  private static final String PROFILE = "profile|";
  private static final long HISTORY_KEPT = 7 * 24 * Nanos.HOUR;

  private final Config config;
  private final Backlog backlog;
  private final Heartbeats heartbeats;
  private final RiskView risk;
  private final Incidents incidents;
  private final LimitCatalogue limits;
  private final DayHistory history;
  private final RecentRecords audit = new RecentRecords();
  private final RecentRecords rejects = new RecentRecords();
  private final LiquidityView liquidity = new LiquidityView();

  private final Set<String> symbols = ConcurrentHashMap.newKeySet();
  private volatile List<DashboardRecord.Load> incompleteLoads = List.of();
  private long strays;

  public ReadModel(Config config, Clock clock) {
    this.config = config;
    heartbeats = new Heartbeats(config.topics().partitions(), clock);
    backlog = new Backlog(clock);
    risk = new RiskView(this::isCurrent);
    incidents = new Incidents(risk, heartbeats, config.incidents());
    limits = new LimitCatalogue(config);
    history = new DayHistory(config.settings().session());
  }

  /**
   * A record that the engine cannot have written changes nothing: these topics are kept for ever,
   * so it would otherwise break every instance at every start.
   *
   * @param value null for a tombstone
   */
  public void accept(Output output, String key, byte @Nullable [] value) {
    try {
      risk.accept(output, key, value);
      if (value != null) {
        switch (output) {
          case AUDIT -> audited(value);
          case LIQUIDITY_ALERTS -> liquidity.alert(value);
          case DESK_VIEW -> viewed(key, value);
          case REJECTS -> rejected(value);
          case DESK_MARKET -> {
            if (key.startsWith(PROFILE)) {
              symbols.add(key.substring(PROFILE.length()));
            }
          }
          default -> {}
        }
      } else if (output == Output.DESK_MARKET && key.startsWith(PROFILE)) {
        symbols.remove(key.substring(PROFILE.length()));
      } else if (output == Output.DESK_VIEW) {
        liquidity.forget(key);
      }
    } catch (BadRecordException | RuntimeException stray) {
      skipped(output, stray);
    }
  }

  /** Logs the 1st, 2nd, 4th, 8th and so on, so that a misdirected feed does not fill the log. */
  public void skipped(Output output, Exception cause) {
    if (Long.bitCount(++strays) == 1) {
      LOG.warn(
          "Skipped a record on {} that Lowtide did not write ({} so far): {}",
          config.topics().name(output.label()),
          strays,
          UserText.printable(cause.toString()));
    }
  }

  private void audited(byte[] value) throws BadRecordException {
    JsonNode entry = JsonTrees.parse(value);
    AuditEntry.Action action = PublishedRecords.read(value, AuditFields.class).action();
    if (action == AuditEntry.Action.INCIDENT_OPENED
        || action == AuditEntry.Action.INCIDENT_CLOSED) {
      PublishedRecords.read(JsonTrees.bytes(entry.path("after")), EventFields.class);
    }
    limits.accept(action, entry);
    if (incidents.accept(action, entry)) {
      audit.add(value, ScopedView.portfoliosOf(entry));
    }
  }

  /** Only its start is kept, since a reject may be most of a megabyte. */
  private void rejected(byte[] value) {
    RejectFields reject = PublishedRecords.read(value, RejectFields.class);
    rejects.add(
        JsonTrees.bytes(
            JsonTrees.object()
                .put("ts", JsonTrees.time(reject.ts().nanos()))
                .put("topic", reject.topic())
                .put("partition", reject.partition())
                .put("offset", reject.offset())
                .put("reason", StringUtils.abbreviate(reject.reason(), REJECT_TEXT))
                .put("text", StringUtils.abbreviate(reject.text(), REJECT_TEXT))));
  }

  private void viewed(String key, byte[] value) {
    switch (key.substring(0, Math.max(0, key.indexOf('|')))) {
      case "heartbeat" -> {
        heartbeats.accept(read(key, value, DashboardRecord.Heartbeat.class));
        if (heartbeats.marketTime() != Nanos.NONE) {
          history.forgetBefore(heartbeats.marketTime() - HISTORY_KEPT);
        }
      }
      case "point" -> history.accept(read(key, value, DashboardRecord.Point.class));
      case "fills" -> history.accept(read(key, value, DashboardRecord.Fills.class));
      case "peak" -> incidents.accept(read(key, value, DashboardRecord.Peak.class));
      case "loads" ->
          incompleteLoads = read(key, value, DashboardRecord.IncompleteLoads.class).loads();
      case "doubts" -> {}
      case "liquidity" -> liquidity.reading(key, value);
      default -> throw new IllegalArgumentException(key);
    }
  }

  private static <T extends DashboardRecord> T read(String key, byte[] value, Class<T> type) {
    T record = DashboardRecord.read(value, type);
    if (!record.key().equals(key)) {
      throw new IllegalArgumentException(key);
    }
    return record;
  }

  /** Whether the figures are those of the present: the engine is heard, and has kept up. */
  public boolean isCurrent() {
    return heartbeats.isLive() && !backlog.isBehind();
  }

  /** Why the figures may be out of date, in words; null if they are current. */
  public @Nullable String doubt() {
    if (!heartbeats.isLive()) {
      return "the engine is silent, so its figures may be out of date";
    }
    if (!backlog.isBehind()) {
      return null;
    }
    double seconds = backlog.seconds();
    return Double.isInfinite(seconds)
        ? "it is not known how far behind its input the engine is, so its figures may be out of date"
        : "the engine is catching up, at least "
            + (long) seconds
            + " s behind its input, so its figures are out of date";
  }

  /** The limits in force that cap nothing, most likely because of a misspelt name. */
  List<Limit> unmatchedLimits() {
    return limits.inForce(heartbeats.now()).stream().filter(this::isUnmatched).toList();
  }

  private boolean isUnmatched(Limit limit) {
    String symbol = limit.symbol();
    return (symbol != null && !symbols.contains(symbol) && !risk.isHeld(symbol))
        || (PortfolioPattern.isPattern(limit.portfolio())
            && risk.names().stream().noneMatch(limit::covers));
  }

  public List<DashboardRecord.Load> incompleteLoads() {
    return incompleteLoads;
  }

  /** A backlog is listed even while the engine is too far behind to say so itself. */
  public List<OpenDoubt> doubts() {
    List<OpenDoubt> doubts = new ArrayList<>(risk.doubts());
    if (backlog.since() != Nanos.NONE) {
      doubts.add(new OpenDoubt(Doubt.BEHIND, null, null, backlog.since(), ""));
    }
    return OpenDoubt.merge(doubts);
  }

  /** How many the engine follows. */
  public int symbolCount() {
    return symbols.size();
  }

  public RecentRecords rejects() {
    return rejects;
  }

  public Backlog backlog() {
    return backlog;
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

  public RecentRecords audit() {
    return audit;
  }

  public LiquidityView liquidity() {
    return liquidity;
  }
}
