package io.lowtide.records.output;

import io.lowtide.config.Config;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** A topic that the engine writes for users. */
public enum Output {
  PORTFOLIO_RISK,
  POSITION_RISK,
  LIMIT_EVENTS,
  LIMIT_STATUS,
  LIQUIDITY_ALERTS,
  AUDIT,
  REJECTS,
  /** Internal: see {@link DashboardRecord}. */
  DESK_VIEW,
  /** Internal: the market and the holdings, for what-if and the pre-trade check. */
  DESK_MARKET,
  /** Internal: each minute, each day's end and each incident, for history. */
  HISTORY;

  /** Those that may also be written in Avro. */
  public static final List<Output> IN_AVRO =
      List.of(PORTFOLIO_RISK, POSITION_RISK, LIMIT_EVENTS, LIMIT_STATUS, LIQUIDITY_ALERTS);

  /** The topic of its copy in Avro; null if there is none. */
  public @Nullable String avroTopic(Config config) {
    return config.registry().avroOutputs() && IN_AVRO.contains(this)
        ? config.topics().name(label()) + "-avro"
        : null;
  }

  /** What follows the prefix in the topic's name. */
  public String label() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
