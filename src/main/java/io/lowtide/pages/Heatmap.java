package io.lowtide.pages;

import java.util.List;
import java.util.Locale;

/** A square matrix of values from −1 to 1. */
public final class Heatmap extends Chart {
  private static final double LABELS = 84;

  private final List<String> names;
  private final double[][] values;

  public Heatmap(List<String> names, double[][] values) {
    this.names = names;
    this.values = values;
  }

  @Override
  boolean wide() {
    return names.size() > 10;
  }

  @Override
  void draw(Markup out, String caption) {
    double across = (width() - LABELS) / names.size();
    double down = Math.max(15, Math.min(32, 0.7 * across));
    double top =
        12 + 7.5 * names.stream().mapToInt(name -> Math.min(10, name.length())).max().orElse(0);
    open(out, caption, top + down * names.size());
    for (int i = 0; i < names.size(); i++) {
      String label = Markup.clip(names.get(i), 10);
      double middle = top + down * (i + 0.5) + 4;
      out.add("<text x=\"{}\" y=\"{}\" class=\"end\">{}</text>", LABELS - 6, middle, label);
      out.add(
          "<text transform=\"translate({} {}) rotate(-90)\">{}</text>",
          LABELS + across * (i + 0.5) + 4,
          top - 6,
          label);
      for (int j = 0; j < names.size(); j++) {
        double value = values[i][j];
        if (Double.isNaN(value)) {
          continue;
        }
        String figure = String.format(Locale.ROOT, "%.2f", value);
        out.add("<g><title>{} and {}: {}</title>", names.get(i), names.get(j), figure);
        out.add(
            "<rect x=\"{}\" y=\"{}\" width=\"{}\" height=\"{}\" class=\"{}\" opacity=\"{}%\"/>",
            LABELS + across * j,
            top + down * i,
            across - 1,
            down - 1,
            (value < 0 ? Ink.ORANGE : Ink.BLUE).style(),
            75 * Math.abs(value));
        if (across > 28) {
          out.add(
              "<text x=\"{}\" y=\"{}\" class=\"cell\">{}</text>",
              LABELS + across * (j + 0.5),
              middle,
              figure);
        }
        out.add("</g>");
      }
    }
    out.add("</svg>");
  }
}
