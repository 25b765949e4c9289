package io.lowtide.pages;

import java.util.ArrayList;
import java.util.List;

/** Labelled horizontal bars, to either side of 0. */
public final class BarChart extends Chart {
  private static final double HEIGHT = 320;
  private static final double LABELS = 104;
  private static final double FIGURES = 76;

  private record Bar(String label, double value, String figure) {}

  private final List<Bar> bars = new ArrayList<>();

  /** A value that is not known is left out. */
  public void add(String label, double value, String figure) {
    if (Double.isFinite(value)) {
      bars.add(new Bar(label, value, figure));
    }
  }

  @Override
  boolean wide() {
    return false;
  }

  @Override
  void draw(Markup out, String caption) {
    double least = bars.stream().mapToDouble(Bar::value).reduce(0, Math::min);
    double most = bars.stream().mapToDouble(Bar::value).reduce(0, Math::max);
    double scale = most > least ? (width() - LABELS - FIGURES) / (most - least) : 0;
    double zero = LABELS - least * scale;
    double row = Math.max(22, Math.min(64, HEIGHT / Math.max(1, bars.size())));
    double height = row * bars.size();
    open(out, caption, height);
    double middle = row / 2;
    for (Bar bar : bars) {
      out.add("<g><title>{}: {}</title>", bar.label(), bar.figure());
      out.add(
          "<text x=\"0\" y=\"{}\" class=\"label\">{}</text>",
          middle + 4,
          Markup.clip(bar.label(), 12));
      out.add(
          "<rect x=\"{}\" y=\"{}\" width=\"{}\" height=\"{}\" rx=\"2\" class=\"{}\"/>",
          zero + Math.min(0, bar.value()) * scale,
          middle - 0.3 * row,
          Math.abs(bar.value()) * scale,
          0.6 * row,
          (bar.value() < 0 ? Ink.ORANGE : Ink.BLUE).style());
      out.add(
          "<text x=\"{}\" y=\"{}\" class=\"end\">{}</text></g>", width(), middle + 4, bar.figure());
      middle += row;
    }
    out.add("<path d=\"M{} 0V{}\" class=\"axis\"/></svg>", zero, height);
  }
}
