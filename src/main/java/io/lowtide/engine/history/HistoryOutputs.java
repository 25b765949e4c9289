package io.lowtide.engine.history;

/** What history keeps, beside the events and the audit trail. */
public interface HistoryOutputs {
  void minute(PortfolioMinute minute);

  void storedTime(StoredPortfolio stored);
}
