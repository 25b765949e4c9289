package io.lowtide.web;

import com.fasterxml.jackson.databind.JsonNode;
import io.lowtide.Json;
import java.time.Instant;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;

/**
 * What a browser draws in a portfolio's chart of a day.
 *
 * @param solid the OAMLR of each point on the solid line
 * @param shades the titles of the shaded stretches
 */
public record DrawnChart(NavigableMap<Instant, Double> solid, List<String> shades) {
  /**
   * @param view such as {@code portfolio?name=fund}
   */
  public static DrawnChart of(String address, String view) {
    try (Chromium browser = new Chromium()) {
      browser.visit(address, view);
      browser.see("figcaption", "OAMLR");
      JsonNode data =
          Json.parse(
              (String)
                  browser.page.evalOnSelector(
                      "day-chart", "chart => JSON.stringify(chart.properties.plot.data)"));
      NavigableMap<Instant, Double> solid = new TreeMap<>();
      for (int at = 0; at < data.get(0).size(); at++) {
        if (data.get(1).get(at).isNumber()) {
          solid.put(
              Instant.ofEpochMilli(Math.round(1e3 * data.get(0).get(at).asDouble())),
              data.get(1).get(at).asDouble());
        }
      }
      browser.photograph("chart-" + view.replaceAll("\\W+", "-"));
      return new DrawnChart(
          solid,
          browser.page.locator("day-chart .shade").all().stream()
              .map(shade -> shade.getAttribute("title"))
              .toList());
    }
  }
}
