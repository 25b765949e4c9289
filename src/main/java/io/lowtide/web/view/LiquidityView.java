package io.lowtide.web.view;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.lowtide.records.output.DashboardRecord;
import io.lowtide.web.view.PublishedRecords.AlertFields;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** Liquidity alerts, and each instrument's spread and volume beside the usual ones. */
public final class LiquidityView {
  private final RecentRecords alerts = new RecentRecords();
  private final Map<List<String>, ObjectNode> active = new LinkedHashMap<>();
  private final Map<String, byte[]> readings = new ConcurrentHashMap<>();

  synchronized void alert(byte[] record) {
    AlertFields alert = PublishedRecords.read(record, AlertFields.class);
    List<String> names = List.of(alert.symbol(), alert.kind().name());
    active.remove(names);
    if (alert.active()) {
      active.put(names, JsonTrees.parse(record));
    }
    alerts.add(record);
  }

  void reading(String key, byte[] record) {
    readings.put(key, record);
  }

  void forget(String key) {
    readings.remove(key);
  }

  /**
   * The record that started each active alert, newest first. They are shared: do not change them.
   */
  public synchronized List<ObjectNode> active() {
    List<ObjectNode> all = new ArrayList<>(active.values());
    Collections.reverse(all);
    return all;
  }

  public RecentRecords recent() {
    return alerts;
  }

  /** An instrument's readings; null if missing or unreadable. They are not checked on arrival. */
  public DashboardRecord.@Nullable Liquidity of(String symbol) {
    byte[] record = readings.get(DashboardRecord.Liquidity.keyOf(symbol));
    try {
      return record == null ? null : DashboardRecord.read(record, DashboardRecord.Liquidity.class);
    } catch (UncheckedIOException stray) {
      return null;
    }
  }
}
