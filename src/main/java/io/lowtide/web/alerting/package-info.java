/** Metrics for Prometheus, and webhooks. Internal: not an API. */
@NullMarked
package io.lowtide.web.alerting;

import org.jspecify.annotations.NullMarked;
