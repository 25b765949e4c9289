package io.lowtide.web.view;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.lowtide.alerts.AlertKind;
import io.lowtide.records.DeskRecord;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** Liquidity alerts, and each instrument's spread and volume beside the usual ones. */
public final class LiquidityBoard {
  private final Recent alerts = new Recent();
  private final Map<List<String>, ObjectNode> active = new LinkedHashMap<>();
  private final Map<String, byte[]> readings = new ConcurrentHashMap<>();

  synchronized void alert(AlertKind kind, ObjectNode alert, byte[] record) {
    List<String> names = List.of(alert.path("symbol").asText(), kind.name());
    active.remove(names);
    if (alert.path("active").asBoolean()) {
      active.put(names, alert);
    }
    alerts.add(record);
  }

  void reading(String key, byte[] record) {
    readings.put(key, record);
  }

  /** The record that started each, newest first. They are shared: do not change them. */
  public synchronized List<ObjectNode> active() {
    List<ObjectNode> all = new ArrayList<>(active.values());
    Collections.reverse(all);
    return all;
  }

  public Recent recent() {
    return alerts;
  }

  public DeskRecord.@Nullable Liquidity of(String symbol) {
    byte[] record = readings.get(DeskRecord.Liquidity.keyOf(symbol));
    return record == null ? null : DeskRecord.read(record, DeskRecord.Liquidity.class);
  }
}
