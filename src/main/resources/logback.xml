<configuration>
  <appender name="stderr" class="ch.qos.logback.core.ConsoleAppender">
    <target>System.err</target>
    <encoder>
      <pattern>%d{HH:mm:ss.SSS} %-5level %logger{0}: %msg%n</pattern>
    </encoder>
  </appender>
  <logger name="io.lowtide" level="${LOWTIDE_LOG:-INFO}"/>
  <!-- Kafka warns of much that it mends by itself. Set LOWTIDE_LOG to hear all of it. -->
  <root level="${LOWTIDE_LOG:-ERROR}">
    <appender-ref ref="stderr"/>
  </root>
</configuration>
