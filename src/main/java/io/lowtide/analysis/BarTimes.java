package io.lowtide.analysis;

import io.lowtide.market.Bar;
import io.lowtide.market.Session;
import io.lowtide.market.Settings;
import java.util.HashMap;
import java.util.Map;

/** When each bar becomes known: at the end of its date, in its instrument's time zone. */
public final class BarTimes {
  private final Session usual;
  private final Map<String, Session> sessions = new HashMap<>();

  public BarTimes(DataSet data, Settings settings) {
    usual = settings.session();
    data.instruments().forEach(each -> sessions.put(each.symbol(), settings.sessionOf(each)));
  }

  public Session sessionOf(String symbol) {
    return sessions.getOrDefault(symbol, usual);
  }

  public long knownAt(Bar bar) {
    return sessionOf(bar.symbol()).day(bar.date()).end();
  }
}
