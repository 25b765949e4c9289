apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  {{- include "lowtide.metadata" . | nindent 2 }}
spec:
  maxUnavailable: 1
  # Or no node could be drained while Kafka is away.
  unhealthyPodEvictionPolicy: AlwaysAllow
  selector:
    matchLabels:
      {{- include "lowtide.selector" . | nindent 6 }}
