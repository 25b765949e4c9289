{{/* Short enough for the suffixes that a StatefulSet adds, and starting with a letter as a Service must. */}}
{{- define "lowtide.name" -}}
{{- $release := .Release.Name | replace "." "-" -}}
{{- $name := hasPrefix "lowtide" $release | ternary $release (printf "lowtide-%s" $release) -}}
{{- if gt (len $name) 52 -}}
{{- printf "%s-%s" (trunc 43 $name) (sha256sum $name | trunc 8) -}}
{{- else -}}
{{- $name -}}
{{- end -}}
{{- end }}

{{- define "lowtide.headless" -}}
{{ include "lowtide.name" . }}-pods
{{- end }}

{{- define "lowtide.selector" -}}
app.kubernetes.io/name: lowtide
app.kubernetes.io/instance: {{ .Release.Name | quote }}
{{- end }}

{{- define "lowtide.labels" -}}
{{ include "lowtide.selector" . }}
app.kubernetes.io/version: {{ .Chart.AppVersion | quote }}
app.kubernetes.io/managed-by: {{ .Release.Service }}
{{- end }}

{{/* Ends with the labels, so that more can follow. */}}
{{- define "lowtide.metadata" -}}
name: {{ include "lowtide.name" . }}
namespace: {{ .Release.Namespace | quote }}
labels:
  {{- include "lowtide.labels" . | nindent 2 }}
{{- end }}
