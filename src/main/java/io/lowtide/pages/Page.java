package io.lowtide.pages;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** One HTML document, written from top to bottom. It follows the reader's light or dark setting. */
public final class Page {
  private static final Set<String> GOOD = Set.of("OK", "green");
  private static final Set<String> DOUBTFUL = Set.of("WARNING", "UNKNOWN", "amber");
  private static final Set<String> BAD = Set.of("BREACH", "red");

  /** A cell with more characters may be broken over lines. */
  private static final int LONG_TEXT = 30;

  private final String title;
  private final Markup body = new Markup();
  private boolean inCharts;

  public Page(String title) {
    this.title = title;
  }

  public void heading(String text) {
    leaveCharts();
    body.add("<h2>{}</h2>\n", text);
  }

  public void paragraph(String text) {
    leaveCharts();
    body.add("<p>{}</p>\n", text);
  }

  /** A row of headline figures, by label. */
  public void figures(Map<String, String> figures) {
    leaveCharts();
    body.add("<dl>");
    figures.forEach((label, value) -> body.add("<div><dt>{}</dt><dd>{}</dd></div>", label, value));
    body.add("</dl>\n");
  }

  /** The first row holds the headings. A last column of states or zones is shown in colour. */
  public void table(List<List<String>> rows, List<Boolean> rightAligned) {
    leaveCharts();
    body.add("<div class=\"table\" tabindex=\"0\"><table>");
    for (int row = 0; row < rows.size(); row++) {
      body.add(row == 0 ? "<thead><tr>" : "<tr>");
      for (int column = 0; column < rightAligned.size(); column++) {
        String text = rows.get(row).get(column);
        String style =
            rightAligned.get(column) ? "number" : text.length() > LONG_TEXT ? "long" : "";
        String tone = column == rightAligned.size() - 1 ? tone(text) : "";
        if (row == 0) {
          body.add("<th class=\"{}\" scope=\"col\">{}</th>", style, text);
        } else if (tone.isEmpty()) {
          body.add("<td class=\"{}\">{}</td>", style, text);
        } else {
          body.add("<td><span class=\"{}\">{}</span></td>", tone, text);
        }
      }
      body.add(row == 0 ? "</tr></thead>\n" : "</tr>\n");
    }
    body.add("</table></div>\n");
  }

  /** Charts that follow each other stand side by side where there is room. */
  public void chart(String caption, Chart chart) {
    body.add(inCharts ? "" : "<div class=\"charts\">");
    inCharts = true;
    Markup figure = new Markup();
    figure.add("<figcaption>{}</figcaption>", caption);
    chart.draw(figure, caption);
    body.add("<figure class=\"{}\">{}</figure>\n", chart.wide() ? "wide" : "", figure);
  }

  public String html() {
    leaveCharts();
    Markup page = new Markup();
    page.add(
        """
        <!doctype html>
        <html lang="en">
        <meta charset="utf-8">
        <meta name="viewport" content="width=device-width, initial-scale=1">
        <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
        <title>{} · Lowtide</title>
        <style>{}</style>
        <main>
        <header><span>Lowtide</span><h1>{}</h1></header>
        {}</main>
        </html>
        """,
        title,
        styles(),
        title,
        body);
    return page.toString();
  }

  private void leaveCharts() {
    body.add(inCharts ? "</div>\n" : "");
    inCharts = false;
  }

  private static String tone(String text) {
    return GOOD.contains(text)
        ? "good"
        : BAD.contains(text) ? "bad" : DOUBTFUL.contains(text) ? "doubtful" : "";
  }

  private static Markup styles() {
    try (InputStream in = requireNonNull(Page.class.getResourceAsStream("page.css"))) {
      Markup styles = new Markup();
      styles.add(new String(in.readAllBytes(), UTF_8));
      return styles;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
