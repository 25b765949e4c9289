package io.lowtide.market;

import io.lowtide.math.Garch;
import io.lowtide.math.GarchFit;
import java.util.Arrays;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;

/** Keeps one instrument's GARCH-M fit up to date with its returns, on an executor's thread. */
final class GarchForecast {
  private double[] returns = new double[0];
  private CompletableFuture<Optional<GarchFit>> fit =
      CompletableFuture.completedFuture(Optional.empty());

  /** Starts a fit, unless the last one was of the same returns. */
  void refit(double[] latest, Executor executor) {
    if (!Arrays.equals(latest, returns)) {
      returns = latest;
      fit.cancel(false);
      fit =
          CompletableFuture.supplyAsync(
              () -> Garch.fitInMean(latest).filter(GarchFit::stationary), executor);
    }
  }

  boolean isReady() {
    return fit.isDone();
  }

  /** Null if the fit failed or is not stationary. Waits unless it {@link #isReady}. */
  @Nullable GarchFit result() {
    return fit.join().orElse(null);
  }
}
