{{- range regexFindAll "\\$\\{file:/etc/lowtide/secrets/[^/}]+" (toJson .Values.config) -1 }}
{{- if not (has (base .) ($.Values.secrets | default list)) }}
{{- fail (printf "config refers to the Secret %s, which is not listed in secrets" (base .)) }}
{{- end }}
{{- end -}}
apiVersion: v1
kind: ConfigMap
metadata:
  {{- include "lowtide.metadata" . | nindent 2 }}
data:
  lowtide.yaml: |
    {{- toYaml .Values.config | nindent 4 }}
