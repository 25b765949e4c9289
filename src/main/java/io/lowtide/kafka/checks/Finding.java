package io.lowtide.kafka.checks;

/**
 * One thing that is wrong, or may be.
 *
 * @param mend a command, or what to do
 */
public record Finding(Severity severity, String problem, String mend) {
  public enum Severity {
    /** The engine cannot work. */
    FAULT,
    /** Kafka would delete records that are still needed. */
    LOSES_DATA,
    WARNING,
    NOT_CHECKED
  }

  static Finding lacks(String right) {
    return new Finding(
        Severity.FAULT,
        "This user lacks " + right,
        "grant it with kafka-acls.sh, as in docs/security.md");
  }

  public boolean stopsTheEngine(boolean acceptDataLoss) {
    return severity == Severity.FAULT || (severity == Severity.LOSES_DATA && !acceptDataLoss);
  }

  @Override
  public String toString() {
    return problem + ". To mend it: " + mend;
  }
}
