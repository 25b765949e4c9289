# A trial on one machine, with a simulated market: docker compose up --build
# Nothing here asks for a password, so every port is on loopback.
name: lowtide

x-lowtide: &lowtide
  build: .
  read_only: true
  tmpfs: ["/tmp:exec,mode=1777"] # native libraries are unpacked and loaded here
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]

x-often: &often
  interval: 5s
  timeout: 5s
  retries: 6
  start_period: 2m

services:
  kafka:
    image: apache/kafka:4.2.0
    restart: unless-stopped
    environment:
      KAFKA_NODE_ID: "1"
      KAFKA_PROCESS_ROLES: broker,controller
      KAFKA_LISTENERS: INSIDE://0.0.0.0:19092,HOST://0.0.0.0:9092,CONTROLLER://127.0.0.1:19093
      KAFKA_ADVERTISED_LISTENERS: INSIDE://kafka:19092,HOST://127.0.0.1:9092
      KAFKA_LISTENER_SECURITY_PROTOCOL_MAP: INSIDE:PLAINTEXT,HOST:PLAINTEXT,CONTROLLER:PLAINTEXT
      KAFKA_INTER_BROKER_LISTENER_NAME: INSIDE
      KAFKA_CONTROLLER_LISTENER_NAMES: CONTROLLER
      KAFKA_CONTROLLER_QUORUM_VOTERS: 1@127.0.0.1:19093
      KAFKA_LOG_DIRS: /var/lib/kafka/data
      KAFKA_AUTO_CREATE_TOPICS_ENABLE: "false"
      KAFKA_GROUP_INITIAL_REBALANCE_DELAY_MS: "0"
      KAFKA_OFFSETS_RETENTION_MINUTES: "5256000" # the engine's place must outlast any pause
      KAFKA_OFFSETS_TOPIC_NUM_PARTITIONS: "1"
      KAFKA_OFFSETS_TOPIC_REPLICATION_FACTOR: "1"
      KAFKA_TRANSACTION_STATE_LOG_NUM_PARTITIONS: "1"
      KAFKA_TRANSACTION_STATE_LOG_REPLICATION_FACTOR: "1"
      KAFKA_TRANSACTION_STATE_LOG_MIN_ISR: "1"
    ports: ["127.0.0.1:9092:9092"]
    volumes: ["kafka:/var/lib/kafka/data"]
    healthcheck:
      <<: *often
      test: [CMD, /opt/kafka/bin/kafka-cluster.sh, cluster-id, --bootstrap-server, "kafka:19092"]
      interval: 15s
      timeout: 15s

  engine:
    <<: *lowtide
    restart: unless-stopped
    command: [run, "--bootstrap-servers=kafka:19092", --host=0.0.0.0, --port=8080, --data-dir=/var/lib/lowtide]
    environment:
      LOWTIDE_ACCESS_ANONYMOUS: change
      LOWTIDE_KAFKA_GROUP_INSTANCE_ID: engine
      LOWTIDE_SESSION: '{timeZone: America/New_York, open: "09:30", close: "16:00", days: Mon-Fri}'
    mem_limit: 2g
    stop_grace_period: 1m
    ports: ["127.0.0.1:8080:8080"]
    volumes: ["engine:/var/lib/lowtide"]
    depends_on:
      kafka: {condition: service_healthy}
    healthcheck:
      <<: *often
      # With bash alone, so that it does not depend on the base image having curl.
      test:
        - CMD
        - bash
        - -c
        - exec 3<>/dev/tcp/127.0.0.1/8080 && printf 'GET /health/ready HTTP/1.0\r\n\r\n' >&3 && grep -q '"UP"' <&3

  # It has no port to check: the alert LowtideFeedSilent watches it.
  feed:
    <<: *lowtide
    restart: on-failure:3
    command: [load, --simulated, "--bootstrap-servers=kafka:19092"]
    mem_limit: 512m
    depends_on:
      engine: {condition: service_healthy}

  prometheus:
    image: prom/prometheus:v3.5.0
    restart: unless-stopped
    command: [--config.file=/etc/prometheus/prometheus.yml, --storage.tsdb.path=/prometheus, "--web.listen-address=0.0.0.0:9090"]
    configs:
      - {source: prometheus, target: /etc/prometheus/prometheus.yml}
    ports: ["127.0.0.1:9090:9090"]
    volumes:
      - ./docs/monitoring/rules.yml:/etc/prometheus/rules.yml:ro
      - prometheus:/prometheus
    healthcheck:
      <<: *often
      test: [CMD, wget, -q, -O, /dev/null, "http://127.0.0.1:9090/-/ready"]

  alertmanager:
    image: prom/alertmanager:v0.28.1
    restart: unless-stopped
    command: [--config.file=/etc/alertmanager/alertmanager.yml, --storage.path=/alertmanager, "--web.listen-address=0.0.0.0:9093", --cluster.listen-address=]
    configs:
      - {source: alertmanager, target: /etc/alertmanager/alertmanager.yml}
    ports: ["127.0.0.1:9093:9093"]
    volumes: ["alertmanager:/alertmanager"]
    healthcheck:
      <<: *often
      test: [CMD, wget, -q, -O, /dev/null, "http://127.0.0.1:9093/-/ready"]

  grafana:
    image: grafana/grafana:12.1.1
    restart: unless-stopped
    environment:
      GF_AUTH_ANONYMOUS_ENABLED: "true"
      GF_AUTH_DISABLE_LOGIN_FORM: "true"
      GF_SECURITY_DISABLE_INITIAL_ADMIN_CREATION: "true"
      GF_ANALYTICS_REPORTING_ENABLED: "false"
      GF_DASHBOARDS_DEFAULT_HOME_DASHBOARD_PATH: /etc/grafana/dashboards/lowtide.json
    configs:
      - {source: grafana-sources, target: /etc/grafana/provisioning/datasources/lowtide.yml}
      - {source: grafana-dashboards, target: /etc/grafana/provisioning/dashboards/lowtide.yml}
    ports: ["127.0.0.1:3000:3000"]
    volumes: ["./docs/monitoring/grafana.json:/etc/grafana/dashboards/lowtide.json:ro"]
    depends_on:
      prometheus: {condition: service_healthy}
    healthcheck:
      <<: *often
      test: [CMD, wget, -q, -O, /dev/null, "http://127.0.0.1:3000/api/health"]

configs:
  prometheus:
    content: |
      global: {scrape_interval: 5s, evaluation_interval: 5s}
      rule_files: [/etc/prometheus/rules.yml]
      alerting:
        alertmanagers:
          - static_configs: [{targets: ["alertmanager:9093"]}]
      scrape_configs:
        - job_name: lowtide
          static_configs: [{targets: ["engine:8080"]}]
  alertmanager:
    # It shows alerts on its page and sends them nowhere; docs/monitoring/alertmanager.yml has a receiver.
    content: |
      route: {receiver: page, group_by: [alertname, limit, portfolio]}
      receivers: [{name: page}]
  grafana-sources:
    content: |
      apiVersion: 1
      datasources:
        - {name: Prometheus, uid: prometheus, type: prometheus, access: proxy, url: "http://prometheus:9090", isDefault: true}
  grafana-dashboards:
    content: |
      apiVersion: 1
      providers:
        - {name: lowtide, type: file, options: {path: /etc/grafana/dashboards}}

volumes:
  kafka:
  engine:
  prometheus:
  alertmanager:
