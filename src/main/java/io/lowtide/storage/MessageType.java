package io.lowtide.storage;

import static java.util.Objects.requireNonNull;

import io.lowtide.engine.message.Dismissed;
import io.lowtide.engine.message.EstimateBatch;
import io.lowtide.engine.message.LoadNews;
import io.lowtide.engine.message.Message;
import io.lowtide.engine.message.MinuteBatch;
import io.lowtide.engine.message.NewDay;
import io.lowtide.engine.message.ToLedger;
import io.lowtide.engine.message.ToMarket;
import io.lowtide.engine.message.ToRisk;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.Collectors;

/**
 * How one kind of message is stored.
 *
 * @param code its type byte, which is never changed or used again
 */
record MessageType<M extends Message>(
    byte code,
    Class<M> type,
    BiFunction<byte[], M, byte[]> writer,
    BiFunction<byte[], Integer, M> reader) {
  /**
   * Code 17 is {@link MatrixLoading}'s, 100 and 101 are {@link ReservationFormat}'s, and history's
   * begin at 110.
   */
  private static final List<MessageType<?>> ALL =
      List.of(
          packed(0, MinuteBatch.class, MinuteBatch::packed, MinuteBatch::new),
          packed(1, EstimateBatch.class, EstimateBatch::packed, EstimateBatch::new),
          cbor(2, ToMarket.Bars.class),
          cbor(3, ToMarket.NewInstrument.class),
          cbor(4, ToLedger.NewPosition.class),
          cbor(5, ToLedger.NewFill.class),
          cbor(6, ToRisk.NewProfile.class),
          cbor(7, ToRisk.Holdings.class),
          cbor(8, ToRisk.NewLimit.class),
          cbor(9, ToRisk.MatrixRow.class),
          cbor(10, ToMarket.NewSplit.class),
          cbor(11, ToLedger.NewShares.class),
          cbor(12, ToLedger.NewWholeBook.class),
          cbor(13, ToMarket.TickProgress.class),
          cbor(14, ToMarket.Holders.class),
          cbor(15, ToRisk.FinishedMinutes.class),
          cbor(16, ToRisk.LimitChange.class),
          cbor(18, ToMarket.RecentBar.class),
          cbor(19, LoadNews.Counted.class),
          cbor(20, LoadNews.Marked.class),
          cbor(21, LoadNews.Quiet.class),
          cbor(22, LoadNews.Passed.class),
          cbor(23, ToLedger.NewRejection.class),
          cbor(24, ToRisk.Rejected.class),
          cbor(25, Dismissed.class),
          cbor(26, ToLedger.NewExclusion.class),
          cbor(27, ToMarket.Referenced.class),
          cbor(28, ToRisk.UnderlyingMinutes.class),
          cbor(29, ToRisk.NewNav.class),
          cbor(30, NewDay.class),
          cbor(31, ToRisk.Forgotten.class));

  private static final Map<Class<?>, MessageType<?>> BY_CLASS =
      ALL.stream().collect(Collectors.toMap(MessageType::type, each -> each));
  private static final Map<Byte, MessageType<?>> BY_CODE =
      ALL.stream().collect(Collectors.toMap(MessageType::code, each -> each));

  static MessageType<?> of(Message message) {
    return requireNonNull(BY_CLASS.get(message.getClass()));
  }

  static MessageType<?> withCode(byte code) {
    return requireNonNull(BY_CODE.get(code), "no message has this type byte");
  }

  byte[] write(byte[] header, Message message) {
    return writer.apply(header, type.cast(message));
  }

  M read(byte[] bytes, int offset) {
    return reader.apply(bytes, offset);
  }

  private static <M extends Message> MessageType<M> cbor(int code, Class<M> type) {
    return new MessageType<>(
        (byte) code, type, Cbor::write, (bytes, offset) -> Cbor.read(bytes, offset, type));
  }

  private static <M extends Message> MessageType<M> packed(
      int code, Class<M> type, Function<M, ByteBuffer> body, Function<ByteBuffer, M> wrap) {
    return new MessageType<>(
        (byte) code,
        type,
        (header, message) -> join(header, body.apply(message)),
        (bytes, offset) -> wrap.apply(ByteBuffer.wrap(bytes).position(offset).slice()));
  }

  static byte[] join(byte[] header, ByteBuffer body) {
    byte[] joined = Arrays.copyOf(header, header.length + body.limit());
    body.get(0, joined, header.length, body.limit());
    return joined;
  }
}
