package io.lowtide.history;

import static org.assertj.core.api.Assertions.assertThat;

import io.lowtide.config.Config;
import io.lowtide.records.output.Output;
import io.lowtide.storage.history.HistoryRecord;
import java.nio.file.Path;
import java.util.List;

/** A real history, with the test in the place of the topics' reader. */
public final class TestHistory implements AutoCloseable {
  public final History history;

  /** The id of its topics, which a test changes to stand for topics that were made again. */
  public String topicId = "first";

  public TestHistory(Config config, Path folder) {
    history = new History(config, folder);
    history.writer().open();
  }

  public TopicPart part(Output output) {
    return new TopicPart(output, output.label(), topicId, 0);
  }

  public void store(List<? extends HistoryRecord> records) {
    write(
        Output.HISTORY,
        records.stream()
            .map(each -> new HistoryWriter.Published(each.key(), each.encode()))
            .toList());
  }

  public void audit(List<byte[]> entries) {
    write(
        Output.AUDIT, entries.stream().map(each -> new HistoryWriter.Published("", each)).toList());
  }

  public void write(Output output, List<HistoryWriter.Published> records) {
    long from = history.writer().nextOffset(part(output));
    assertThat(history.writer().write(part(output), from, from + records.size(), records)).isTrue();
  }

  @Override
  public void close() {
    history.close();
  }
}
