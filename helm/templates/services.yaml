apiVersion: v1
kind: Service
metadata:
  {{- include "lowtide.metadata" . | nindent 2 }}
spec:
  type: {{ .Values.service.type }}
  selector:
    {{- include "lowtide.selector" . | nindent 4 }}
  ports:
    - {name: http, port: {{ .Values.service.port }}, targetPort: http}
---
# Every pod, ready or not: the metrics matter most when none is.
apiVersion: v1
kind: Service
metadata:
  name: {{ include "lowtide.headless" . }}
  namespace: {{ .Release.Namespace | quote }}
  labels:
    {{- include "lowtide.labels" . | nindent 4 }}
    app.kubernetes.io/component: pods
spec:
  clusterIP: None
  publishNotReadyAddresses: true
  selector:
    {{- include "lowtide.selector" . | nindent 4 }}
  ports:
    - {name: http, port: 8080, targetPort: http}
