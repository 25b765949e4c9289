{{- if .Values.serviceMonitor.enabled }}
{{- if not (or .Values.serviceMonitor.token (has (dig "access" "anonymous" "" .Values.config) (list "read" "change"))) }}
{{- fail "Prometheus could not read /metrics: set serviceMonitor.token, or config.access.anonymous to read" }}
{{- end }}
apiVersion: monitoring.coreos.com/v1
kind: ServiceMonitor
metadata:
  {{- include "lowtide.metadata" . | nindent 2 }}
    {{- with .Values.serviceMonitor.labels }}
    {{- toYaml . | nindent 4 }}
    {{- end }}
spec:
  jobLabel: app.kubernetes.io/name # the rules look for job="lowtide"
  selector:
    matchLabels:
      {{- include "lowtide.selector" . | nindent 6 }}
      app.kubernetes.io/component: pods
  endpoints:
    - port: http
      path: /metrics
      interval: {{ .Values.serviceMonitor.interval }}
      {{- with .Values.serviceMonitor.token }}
      authorization:
        credentials: {name: {{ quote .secret }}, key: {{ quote .key }}}
      {{- end }}
{{- end }}
