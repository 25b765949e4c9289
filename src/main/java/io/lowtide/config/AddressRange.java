package io.lowtide.config;

import java.math.BigInteger;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** An IP address, or a range such as {@code 10.0.0.0/8}. */
public record AddressRange(InetAddress first, int bits) {
  private static final String OCTET = "(?:25[0-5]|2[0-4]\\d|1?\\d?\\d)";

  /** Only literals, so that no name is ever looked up. */
  private static final Pattern FORM =
      Pattern.compile(
          "((?:" + OCTET + "\\.){3}" + OCTET + "|[0-9a-fA-F]*:[0-9a-fA-F:.]+)(?:/(\\d{1,3}))?");

  public static AddressRange parse(String text) {
    Matcher form = FORM.matcher(text);
    String problem =
        "from must list IP addresses or ranges such as 10.0.0.0/8, not " + UserText.quote(text);
    if (!form.matches()) {
      throw new IllegalArgumentException(problem);
    }
    try {
      InetAddress first = InetAddress.getByName(form.group(1));
      int all = Byte.SIZE * first.getAddress().length;
      int bits = form.group(2) == null ? all : Integer.parseInt(form.group(2));
      if (bits > all) {
        throw new IllegalArgumentException(problem);
      }
      return new AddressRange(first, bits);
    } catch (UnknownHostException invalid) {
      throw new IllegalArgumentException(problem, invalid);
    }
  }

  public boolean contains(InetAddress address) {
    byte[] own = first.getAddress();
    byte[] other = address.getAddress();
    return own.length == other.length
        && new BigInteger(1, own).xor(new BigInteger(1, other)).bitLength()
            <= Byte.SIZE * own.length - bits;
  }
}
