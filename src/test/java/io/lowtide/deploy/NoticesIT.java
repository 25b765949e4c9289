package io.lowtide.deploy;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.zip.ZipFile;
import org.junit.jupiter.api.Test;

class NoticesIT {
  @Test
  void librariesThatNameTheirLicenceFilesAlikeAllKeepTheirTextInTheJar() throws IOException {
    try (ZipFile jar = new ZipFile("target/lowtide.jar")) {
      assertThat(text(jar, "NOTICE")).contains("Apache Kafka", "Scala");
      assertThat(text(jar, "META-INF/NOTICE")).contains("Jackson", "Micrometer");
      assertThat(text(jar, "LICENSE")).contains("Apache License", "GNU General Public License");
      assertThat(text(jar, "META-INF/LICENSE.txt")).contains("Apache License", "QOS.ch");
    }
  }

  private static String text(ZipFile jar, String name) throws IOException {
    return new String(jar.getInputStream(jar.getEntry(name)).readAllBytes(), UTF_8);
  }
}
