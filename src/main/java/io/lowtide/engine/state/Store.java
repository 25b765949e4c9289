package io.lowtide.engine.state;

import java.util.List;
import java.util.Locale;

/** Every state store. A change to one is kept or lost together with the messages of its commit. */
public enum Store {
  MARKET_WINDOWS(
      Form.WINDOWS,
      "symbol and minute",
      "that minute's quote count, spread sum, last mid, volume and last price",
      "9 days behind the instrument's own newest tick"),
  MARKET_DAYS(
      Form.KEYED,
      "kind, symbol and page",
      "an instrument's record; pages of its bars and of its days from ticks; how its last days lay over the clock; a tick that waits for a second; its holders, and what its alerts have learnt; pending loads",
      "the last 1,261 days of each; a symbol known by its ticks alone goes after engine.symbolDays without any"),
  MARKET_HEADS(
      Form.JOURNAL,
      "sequence number",
      "the newest minute and the day's totals of the instruments that ticked in one commit",
      "until the next checkpoint"),
  LEDGER(
      Form.KEYED,
      "kind, book, and symbol or fill id",
      "balances, and the newest version of each fill; rejected records; pending loads",
      "a fill goes once a position record is 7 days newer; fills and closed holdings go after engine.bookDays"),
  RISK_STATE(
      Form.KEYED,
      "kind and name",
      "profiles, holdings, NAVs, limits with their states and baselines, the correlation matrix; each market's last tick, rejected records and dismissals; pending loads",
      "until replaced or forgotten"),
  RISK_ESTIMATES(
      Form.JOURNAL,
      "sequence number",
      "a batch of estimates as received",
      "until the next checkpoint");

  public enum Form {
    WINDOWS,
    KEYED,
    JOURNAL
  }

  private final Form form;
  private final String key;
  private final String value;
  private final String retention;

  Store(Form form, String key, String value, String retention) {
    this.form = form;
    this.key = key;
    this.value = value;
    this.retention = retention;
  }

  public String label() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  public Form form() {
    return form;
  }

  /** Its key, value and retention, in words. */
  public List<String> description() {
    return List.of(key, value, retention);
  }
}
