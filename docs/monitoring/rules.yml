# Every instance gives the same figures, so rules never add them up.
groups:
  - name: lowtide-limits
    rules:
      # The second half keeps a breach open while no instance can say that it has ended.
      - alert: LowtideLimitBreach
        expr: >
          max by (limit, portfolio, slice) (lowtide_limit_state{state="BREACH"}) == 1
          or (max by (limit, portfolio, slice) (ALERTS{alertname="LowtideLimitBreach"}) and on () absent(lowtide_limits))
        labels: {severity: critical}
        annotations:
          summary: "Limit {{ $labels.limit }} on {{ $labels.portfolio }}{{ with $labels.slice }} for {{ . }}{{ end }} is in breach"

      - alert: LowtideLimitWarning
        expr: max by (limit, portfolio, slice) (lowtide_limit_state{state="WARNING"}) == 1
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: "Limit {{ $labels.limit }} on {{ $labels.portfolio }}{{ with $labels.slice }} for {{ . }}{{ end }} is close to a breach"

      # One alert for a limit, since one doubt makes all of its slices unknown.
      - alert: LowtideLimitUnknown
        expr: max by (limit, portfolio) (lowtide_limit_state{state="UNKNOWN"}) == 1
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: "Limit {{ $labels.limit }} on {{ $labels.portfolio }} cannot be checked"

      - alert: LowtideLimitUnmatched
        expr: max(lowtide_limits_unmatched) > 0
        for: 15m
        labels: {severity: warning}
        annotations:
          summary: "{{ $value }} limits have a pattern or a symbol that matches nothing"

      - alert: LowtideLoadIncomplete
        expr: max(lowtide_loads_incomplete) > 0
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: "{{ $value }} loads have not ended; the dashboard names them"

      # The three flags left out have alerts of their own.
      - alert: LowtideDataInDoubt
        expr: max by (flag) (lowtide_doubts{flag!~"FEED_SILENT|BEHIND|LOAD_INCOMPLETE"}) > 0
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: "{{ $value }} doubts of the kind {{ $labels.flag }} are open; the Data screen lists them"

      - alert: LowtideLiquidityAlerts
        expr: max by (kind) (lowtide_liquidity_alerts{kind!="FEED_SILENT"}) > 0
        labels: {severity: warning}
        annotations:
          summary: "{{ $value }} held instruments have the alert {{ $labels.kind }}"

  - name: lowtide-engine
    rules:
      # Fires too when no instance can be scraped.
      - alert: LowtideEngineSilent
        expr: absent(min(lowtide_heartbeat_age_seconds) < 15)
        for: 1m
        labels: {severity: critical}
        annotations:
          summary: The engine is silent, and no limit is being checked

      - alert: LowtideFeedSilent
        expr: max(lowtide_liquidity_alerts{kind="FEED_SILENT"}) > 0 or max(lowtide_doubts{flag="FEED_SILENT"}) > 0
        labels: {severity: critical}
        annotations:
          summary: A market is open, and none of its instruments is ticking

      - alert: LowtideInstanceDown
        expr: up{job="lowtide"} == 0
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.instance }} cannot be scraped"

      - alert: LowtideFallingBehind
        expr: min(lowtide_behind_seconds) >= 10 and on () min(lowtide_heartbeat_age_seconds) < 15
        for: 1m
        labels: {severity: critical}
        annotations:
          summary: The engine is behind its input, and its figures are out of date

      - alert: LowtideHistoryBehind
        expr: max by (instance) (lowtide_history_behind_seconds) > 300
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: "History on {{ $labels.instance }} is over five minutes behind; its log says why"

      - alert: LowtideTooManySymbols
        expr: >
          sum(increase(lowtide_ticks_not_counted_total{reason="too_many_symbols"}[10m])) > 0
          or sum(increase(lowtide_records_set_aside_total[10m])) > 0
        labels: {severity: warning}
        annotations:
          summary: The engine has its most symbols, and is leaving out new ones that nobody holds

      # The second half counts what a new instance rejected before it was first scraped.
      - alert: LowtideRejects
        expr: >
          sum by (topic) (increase(lowtide_rejects_total[10m]) > 0
          or (lowtide_rejects_total > 0 unless last_over_time(lowtide_rejects_total[1h] offset 10m)))
        labels: {severity: warning}
        annotations:
          summary: "Records on {{ $labels.topic }} are being rejected; the rejects topic says why"

      - alert: LowtideWebhookFailing
        expr: sum by (webhook) (increase(lowtide_webhook_posts_total{outcome="failed"}[10m])) > 0
        for: 10m
        labels: {severity: warning}
        annotations:
          summary: "Webhook {{ $labels.webhook }} is not taking events"

      - alert: LowtideWebhookFailing
        expr: >
          sum by (webhook, outcome) (increase(lowtide_webhook_posts_total{outcome="dropped"}[10m]) > 0
          or (lowtide_webhook_posts_total{outcome="dropped"} > 0 unless last_over_time(lowtide_webhook_posts_total[1h] offset 10m)))
        labels: {severity: warning}
        annotations:
          summary: "Webhook {{ $labels.webhook }} has dropped events"
