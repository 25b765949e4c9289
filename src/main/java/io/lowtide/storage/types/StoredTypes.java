package io.lowtide.storage.types;

import com.fasterxml.jackson.databind.BeanDescription;
import com.fasterxml.jackson.databind.JavaType;
import com.fasterxml.jackson.databind.JsonSerializer;
import com.fasterxml.jackson.databind.Module;
import com.fasterxml.jackson.databind.SerializationConfig;
import com.fasterxml.jackson.databind.deser.std.StdDelegatingDeserializer;
import com.fasterxml.jackson.databind.module.SimpleModule;
import com.fasterxml.jackson.databind.ser.BeanSerializerModifier;
import com.fasterxml.jackson.databind.ser.std.StdDelegatingSerializer;
import com.fasterxml.jackson.databind.type.TypeFactory;
import com.fasterxml.jackson.databind.util.Converter;
import java.util.Arrays;
import java.util.function.Function;

/**
 * Every domain type that may be stored, each with the record that is written in its place. A stored
 * record may hold domain values, which are converted in their turn.
 */
public final class StoredTypes {
  private final SimpleModule module =
      new SimpleModule().setSerializerModifier(new RefuseUnlisted());

  private StoredTypes() {}

  public static Module module() {
    StoredTypes types = new StoredTypes();
    InstrumentTypes.addTo(types);
    ProductTypes.addTo(types);
    HistoryTypes.addTo(types);
    LedgerTypes.addTo(types);
    LimitTypes.addTo(types);
    AlertTypes.addTo(types);
    MessageTypes.addTo(types);
    LoadTypes.addTo(types);
    DoubtTypes.addTo(types);
    RecorderTypes.addTo(types);
    return types.module;
  }

  <D, S> void add(Class<D> domain, Class<S> stored, Function<D, S> write, Function<S, D> read) {
    module.addSerializer(
        domain, new StdDelegatingSerializer(new Conversion<>(domain, stored, write)));
    module.addDeserializer(
        domain, new StdDelegatingDeserializer<>(new Conversion<>(stored, domain, read)));
  }

  <E extends Enum<E>> void addEnum(Class<E> type, Function<E, String> wordOf) {
    add(
        type,
        String.class,
        wordOf,
        word ->
            Arrays.stream(type.getEnumConstants())
                .filter(constant -> wordOf.apply(constant).equals(word))
                .findFirst()
                .orElseThrow(() -> new IllegalArgumentException("unknown stored word " + word)));
  }

  private record Conversion<A, B>(Class<A> from, Class<B> to, Function<A, B> function)
      implements Converter<A, B> {
    @Override
    public B convert(A value) {
      return function.apply(value);
    }

    @Override
    public JavaType getInputType(TypeFactory types) {
      return types.constructType(from);
    }

    @Override
    public JavaType getOutputType(TypeFactory types) {
      return types.constructType(to);
    }
  }

  /** Stops Jackson from writing a domain class by the names of its components. */
  private static final class RefuseUnlisted extends BeanSerializerModifier {
    private static final long serialVersionUID = 1;

    @Override
    public JsonSerializer<?> modifySerializer(
        SerializationConfig config, BeanDescription bean, JsonSerializer<?> found) {
      String name = bean.getBeanClass().getName();
      if (name.matches("io\\.lowtide\\.(?!storage\\.).*")
          && !(found instanceof StdDelegatingSerializer)) {
        throw new IllegalArgumentException(name + " has no stored type; add one to StoredTypes");
      }
      return found;
    }
  }
}
