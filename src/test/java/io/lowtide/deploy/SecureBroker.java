package io.lowtide.deploy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.lowtide.Certificates;
import java.io.IOException;
import java.io.StringReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ScramCredentialInfo;
import org.apache.kafka.clients.admin.ScramMechanism;
import org.apache.kafka.clients.admin.UserScramCredentialUpsertion;
import org.apache.kafka.common.acl.AccessControlEntry;
import org.apache.kafka.common.acl.AclBinding;
import org.apache.kafka.common.acl.AclBindingFilter;
import org.apache.kafka.common.acl.AclOperation;
import org.apache.kafka.common.acl.AclPermissionType;
import org.apache.kafka.common.resource.PatternType;
import org.apache.kafka.common.resource.ResourcePattern;
import org.apache.kafka.common.resource.ResourceType;

/**
 * A broker that its users reach only by TLS and SASL, and that grants only the manual's ACLs. The
 * user "engine" signs in by SCRAM; by PLAIN, "loader", "stranger", who has no ACL, and "onlooker",
 * who may only describe the groups and transactions.
 */
final class SecureBroker implements AutoCloseable {
  /** With all that a JAAS line, YAML or a shell might take for its own. */
  static final String ENGINE_PASSWORD = "ebb\"and\\flow; $HOME='é' #4711";

  static final String PLAIN_PASSWORD = "slack-water-0815";

  final String address = "127.0.0.1:" + Broker.freePort();
  final Path certificate;
  private final Broker broker;

  SecureBroker(Path folder) throws Exception {
    certificate = Certificates.make(folder, "broker");
    String inside = "127.0.0.1:" + Broker.freePort();
    Properties written = new Properties();
    written.load(
        new StringReader(
            """
            node.id=1
            process.roles=broker,controller
            listeners=USERS://%1$s,INSIDE://%2$s,CONTROLLER://127.0.0.1:%3$d
            listener.security.protocol.map=USERS:SASL_SSL,INSIDE:PLAINTEXT,CONTROLLER:PLAINTEXT
            inter.broker.listener.name=INSIDE
            controller.listener.names=CONTROLLER
            controller.quorum.voters=1@127.0.0.1:%3$d
            ssl.keystore.type=PKCS12
            ssl.keystore.password=changeit
            sasl.enabled.mechanisms=PLAIN,SCRAM-SHA-512
            listener.name.users.scram-sha-512.sasl.jaas.config=\
            org.apache.kafka.common.security.scram.ScramLoginModule required;
            listener.name.users.plain.sasl.jaas.config=\
            org.apache.kafka.common.security.plain.PlainLoginModule required \
            user_loader="%4$s" user_stranger="%4$s" user_onlooker="%4$s";
            authorizer.class.name=org.apache.kafka.metadata.authorizer.StandardAuthorizer
            super.users=User:ANONYMOUS
            auto.create.topics.enable=false
            group.initial.rebalance.delay.ms=0
            offsets.topic.num.partitions=1
            offsets.topic.replication.factor=1
            transaction.state.log.num.partitions=1
            transaction.state.log.replication.factor=1
            transaction.state.log.min.isr=1
            """
                .formatted(address, inside, Broker.freePort(), PLAIN_PASSWORD)));
    Map<String, String> settings = new HashMap<>();
    written.stringPropertyNames().forEach(key -> settings.put(key, written.getProperty(key)));
    settings.put("log.dirs", folder.resolve("kafka").toString());
    settings.put("ssl.keystore.location", folder.resolve("broker.p12").toString());
    broker = new Broker(settings);
    try (Admin admin = Admin.create(Map.of("bootstrap.servers", inside))) {
      ScramCredentialInfo scram = new ScramCredentialInfo(ScramMechanism.SCRAM_SHA_512, 4096);
      admin
          .alterUserScramCredentials(
              List.of(new UserScramCredentialUpsertion("engine", scram, ENGINE_PASSWORD)))
          .all()
          .get();
      List<AclBinding> acls = documentedAcls();
      for (ResourceType type : List.of(ResourceType.GROUP, ResourceType.TRANSACTIONAL_ID)) {
        acls.add(
            new AclBinding(
                new ResourcePattern(type, "lowtide.", PatternType.PREFIXED),
                new AccessControlEntry(
                    "User:onlooker", "*", AclOperation.DESCRIBE, AclPermissionType.ALLOW)));
      }
      admin.createAcls(acls).all().get();
      await()
          .until(() -> admin.describeAcls(AclBindingFilter.ANY).values().get().containsAll(acls));
    }
  }

  private static List<AclBinding> documentedAcls() throws IOException {
    List<AclBinding> acls = new ArrayList<>();
    for (String line : Files.readAllLines(Path.of("docs/security.md"))) {
      if (line.matches("\\| (engine|loader) \\|.*")) {
        String[] cells = line.replaceAll("[ `]", "").split("\\|", -1);
        ResourcePattern resource =
            new ResourcePattern(
                ResourceType.fromString(cells[2].replace("Id", "_Id")),
                cells[3],
                PatternType.PREFIXED);
        for (String operation : cells[4].split(",", -1)) {
          acls.add(
              new AclBinding(
                  resource,
                  new AccessControlEntry(
                      "User:" + cells[1],
                      "*",
                      AclOperation.fromString(operation.replace("Configs", "_Configs")),
                      AclPermissionType.ALLOW)));
        }
      }
    }
    assertThat(acls).isNotEmpty();
    return acls;
  }

  /** The variables with which a user signs in by PLAIN. */
  Map<String, String> plainLogin(String user) {
    return new HashMap<>(
        Map.of(
            "LOWTIDE_KAFKA_SECURITY_PROTOCOL",
            "SASL_SSL",
            "LOWTIDE_KAFKA_SASL_MECHANISM",
            "PLAIN",
            "LOWTIDE_KAFKA_SASL_USERNAME",
            user,
            "LOWTIDE_KAFKA_SASL_PASSWORD",
            PLAIN_PASSWORD,
            "LOWTIDE_KAFKA_SSL_TRUSTSTORE_TYPE",
            "PEM",
            "LOWTIDE_KAFKA_SSL_TRUSTSTORE_LOCATION",
            certificate.toString()));
  }

  @Override
  public void close() {
    broker.close();
  }
}
