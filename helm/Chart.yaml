apiVersion: v2
name: lowtide
description: A real-time liquidity risk engine on Kafka Streams
type: application
version: 0.1.0
appVersion: 0.1.0
kubeVersion: ">=1.27.0-0"
annotations:
  licenses: Apache-2.0
