package io.lowtide.history;

import io.lowtide.records.output.Output;

/**
 * A partition that history reads.
 *
 * @param topicId Kafka's, which is new when a topic is deleted and made again
 */
public record TopicPart(Output output, String topic, String topicId, int partition) {}
