package io.lowtide.bench.baseline;

/** A quote or a trade. Public fields are the quickest thing for Jackson to bind. */
public final class JsonTick {
  public String ts = "";
  public String symbol = "";
  public double bid;
  public double ask;
  public double bidSize;
  public double askSize;
  public double price;
  public double size;
}
