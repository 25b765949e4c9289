/** The Kafka Streams topology, its topics and its stores. Internal: not an API. */
@NullMarked
package io.lowtide.stream;

import org.jspecify.annotations.NullMarked;
