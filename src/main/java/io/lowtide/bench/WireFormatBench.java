package io.lowtide.bench;

import com.google.protobuf.CodedOutputStream;
import com.google.protobuf.DescriptorProtos.DescriptorProto;
import com.google.protobuf.DescriptorProtos.FieldDescriptorProto;
import com.google.protobuf.DescriptorProtos.FileDescriptorProto;
import com.sun.net.httpserver.HttpServer;
import io.lowtide.bench.harness.BenchSize;
import io.lowtide.bench.harness.Measurement;
import io.lowtide.bench.harness.PairedRuns;
import io.lowtide.bench.harness.Waits;
import io.lowtide.bench.workload.TickGenerator;
import io.lowtide.bench.workload.Workload;
import io.lowtide.config.Config;
import io.lowtide.config.RegistrySettings;
import io.lowtide.engine.input.Kind;
import io.lowtide.kafka.internals.TickReader;
import io.lowtide.market.Nanos;
import io.lowtide.market.ticks.Quote;
import io.lowtide.records.fields.InputJson;
import io.lowtide.records.wire.WireFormats;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import org.apache.avro.SchemaBuilder;
import org.apache.avro.io.BinaryEncoder;
import org.apache.avro.io.EncoderFactory;
import org.apache.kafka.clients.consumer.ConsumerRecord;

/**
 * The same simulated quotes in JSON, Avro and Protobuf, through the reader that the engine uses. It
 * leaves out the broker and the stages, whose work does not depend on the format.
 */
final class WireFormatBench {
  private static final int QUOTES = 200_000;
  private static final int ROUNDS = 15;
  private static final int WARM_UP_ROUNDS = 10;
  private static final int AVRO = 1;
  private static final int PROTOBUF = 2;
  private static final List<String> NUMBERS = List.of("bid", "ask", "bidSize", "askSize");

  private WireFormatBench() {}

  static List<Measurement> run(BenchSize size) throws IOException {
    HttpServer registry = registry();
    String url = "http://127.0.0.1:" + registry.getAddress().getPort();
    try (WireFormats formats = new WireFormats(RegistrySettings.at(url))) {
      TickReader reader = new TickReader(Config.DEFAULTS, formats);
      List<List<ConsumerRecord<?, ?>>> all = records(new TickGenerator(new Workload(size.scale())));
      PairedRuns runs = new PairedRuns();
      for (int round = -WARM_UP_ROUNDS; round < ROUNDS; round++) {
        double avro = rate(reader, all.get(AVRO));
        double json = rate(reader, all.get(0));
        double protobuf = rate(reader, all.get(PROTOBUF));
        if (round >= 0) {
          runs.add("avroTicksVsJson", avro, json, "ticks/s");
          runs.add("protobufTicksVsJson", protobuf, json, "ticks/s");
        }
      }
      return runs.medians();
    } finally {
      registry.stop(0);
    }
  }

  private static double rate(TickReader reader, List<ConsumerRecord<?, ?>> records) {
    long now = Nanos.of(Instant.now());
    long start = System.nanoTime();
    for (ConsumerRecord<?, ?> record : records) {
      if (reader.read(record, now).time <= 0) {
        throw new IllegalStateException("a simulated quote was not read");
      }
    }
    return records.size() / Waits.secondsSince(start);
  }

  /** In JSON, and then by schema id. */
  private static List<List<ConsumerRecord<?, ?>>> records(TickGenerator ticks) throws IOException {
    List<List<ConsumerRecord<?, ?>>> all =
        List.of(new ArrayList<>(), new ArrayList<>(), new ArrayList<>());
    String topic = Config.DEFAULTS.topics().name(Kind.QUOTES.label());
    while (all.get(0).size() < QUOTES) {
      ticks.advance();
      if (ticks.tick() instanceof Quote quote) {
        List<byte[]> values = List.of(ticks.json(), avro(quote), protobuf(quote));
        for (int format = 0; format < all.size(); format++) {
          all.get(format)
              .add(new ConsumerRecord<>(topic, 0, ticks.count(), ticks.key(), values.get(format)));
        }
      }
    }
    return all;
  }

  private static double[] numbers(Quote quote) {
    return new double[] {quote.bid(), quote.ask(), 200, 300};
  }

  private static byte[] avro(Quote quote) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    bytes.write(new byte[] {0, 0, 0, 0, AVRO});
    BinaryEncoder out = EncoderFactory.get().directBinaryEncoder(bytes, null);
    out.writeLong(quote.time() / 1_000);
    out.writeString(quote.symbol());
    for (double number : numbers(quote)) {
      out.writeDouble(number);
    }
    return bytes.toByteArray();
  }

  private static byte[] protobuf(Quote quote) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    bytes.write(new byte[] {0, 0, 0, 0, PROTOBUF, 0});
    CodedOutputStream out = CodedOutputStream.newInstance(bytes, 128);
    out.writeInt64(1, quote.time() / 1_000);
    out.writeString(2, quote.symbol());
    int field = 3;
    for (double number : numbers(quote)) {
      out.writeDouble(field++, number);
    }
    out.flush();
    return bytes.toByteArray();
  }

  /** Serves the two schemas on loopback. */
  private static HttpServer registry() throws IOException {
    SchemaBuilder.FieldAssembler<org.apache.avro.Schema> avro =
        SchemaBuilder.record("Quote").fields().requiredLong("ts").requiredString("symbol");
    DescriptorProto.Builder message = DescriptorProto.newBuilder().setName("Quote");
    message
        .addFieldBuilder()
        .setName("ts")
        .setNumber(1)
        .setType(FieldDescriptorProto.Type.TYPE_INT64);
    message
        .addFieldBuilder()
        .setName("symbol")
        .setNumber(2)
        .setType(FieldDescriptorProto.Type.TYPE_STRING);
    for (String name : NUMBERS) {
      avro = avro.requiredDouble(name);
      message
          .addFieldBuilder()
          .setName(name)
          .setNumber(3 + NUMBERS.indexOf(name))
          .setType(FieldDescriptorProto.Type.TYPE_DOUBLE);
    }
    byte[] descriptor =
        FileDescriptorProto.newBuilder()
            .setSyntax("proto3")
            .addMessageType(message)
            .build()
            .toByteArray();
    HttpServer server =
        HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    serve(server, AVRO, Map.of("schema", avro.endRecord().toString()));
    serve(
        server,
        PROTOBUF,
        Map.of("schemaType", "PROTOBUF", "schema", Base64.getEncoder().encodeToString(descriptor)));
    server.start();
    return server;
  }

  private static void serve(HttpServer server, int id, Map<String, String> answer)
      throws IOException {
    byte[] body = InputJson.MAPPER.writeValueAsBytes(answer);
    server.createContext(
        "/schemas/ids/" + id,
        exchange -> {
          exchange.sendResponseHeaders(200, body.length);
          exchange.getResponseBody().write(body);
          exchange.close();
        });
  }
}
