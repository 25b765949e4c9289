# No image is published: build the Dockerfile and push it to a registry of yours.
image:
  repository: lowtide
  tag: "" # the chart's appVersion
  pullPolicy: IfNotPresent
  pullSecrets: [] # names

# The chart does not install Kafka.
bootstrapServers: kafka:9092

# Instances beyond config.topics.partitions (3) add little.
replicas: 2
# Copies of each partition's state that other instances keep warm.
standbyReplicas: 1

# lowtide.yaml: see docs/configuration.md. It goes into a ConfigMap, so a password, a token or a webhook's
# URL must be a reference: "${file:/etc/lowtide/secrets/SECRET/KEY}".
config:
  access:
    anonymous: none
  # Without this, each instance keeps a history of its own on its volume.
  # history:
  #   url: jdbc:postgresql://db.example:5432/lowtide?sslmode=verify-full
  #   username: lowtide
  #   password: ${file:/etc/lowtide/secrets/SECRET/KEY}

# Names of Secrets that exist. Each key is the file /etc/lowtide/secrets/SECRET/KEY.
secrets: []

# The source of a volume whose jars join the class path, such as a login module for Kafka:
# {persistentVolumeClaim: {claimName: NAME}}.
extraJars: {}

# More variables, in Kubernetes' own form. They win over config.
env: []

logFormat: json # or text

# The heap takes 60% of the memory limit.
resources:
  requests: {cpu: "2", memory: 2Gi}
  limits: {memory: 2Gi}

# Of each instance's volume. State that is lost is rebuilt from Kafka; an embedded history is not.
storage:
  size: 10Gi
  className: "" # the cluster's default

service:
  type: ClusterIP
  port: 8080

networkPolicy:
  enabled: true
  # Who may reach the HTTP port: by default, pods of this namespace. Add your ingress and Prometheus.
  from:
    - podSelector: {}
  # Egress rules for Kafka, history's database, any webhooks and a sign-in provider; DNS is added. With none, egress is not restricted.
  egress: []

# These two need the Prometheus Operator. Give them the labels by which it selects.
serviceMonitor:
  enabled: false
  labels: {}
  interval: 15s
  # As {secret: NAME, key: KEY}: a token that Prometheus sends, and that the engine lets read.
  token: {}
prometheusRule:
  enabled: false
  labels: {}

# An account that exists, such as one with a cloud identity for Kafka.
serviceAccountName: ""
# OpenShift picks the ids itself: set all three to null there.
podSecurityContext:
  runAsUser: 10001
  runAsGroup: 10001
  fsGroup: 10001
podAnnotations: {}
podLabels: {}
priorityClassName: ""
nodeSelector: {}
tolerations: []
affinity: {}
