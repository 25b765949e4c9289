rule_files: [../../../../docs/monitoring/rules.yml]
evaluation_interval: 1m

tests:
  - name: a limit that is close or unknown warns after five minutes
    interval: 1m
    input_series:
      - {series: 'lowtide_limit_state{limit="cap", portfolio="fund", state="WARNING"}', values: 1x6 0x9}
      - {series: 'lowtide_limit_state{limit="cap", portfolio="fund", state="UNKNOWN"}', values: 0x6 1x9}
    alert_rule_test:
      - {eval_time: 4m, alertname: LowtideLimitWarning, exp_alerts: []}
      - eval_time: 5m
        alertname: LowtideLimitWarning
        exp_alerts:
          - exp_labels: {limit: cap, portfolio: fund, severity: warning}
            exp_annotations: {summary: "Limit cap on fund is close to a breach"}
      - {eval_time: 11m, alertname: LowtideLimitUnknown, exp_alerts: []}
      - eval_time: 12m
        alertname: LowtideLimitUnknown
        exp_alerts:
          - exp_labels: {limit: cap, portfolio: fund, severity: warning}
            exp_annotations: {summary: "Limit cap on fund cannot be checked"}

  - name: a limit that matches nothing warns after a quarter of an hour
    interval: 1m
    input_series:
      - {series: 'lowtide_limits_unmatched', values: 2x20}
    alert_rule_test:
      - {eval_time: 14m, alertname: LowtideLimitUnmatched, exp_alerts: []}
      - eval_time: 15m
        alertname: LowtideLimitUnmatched
        exp_alerts:
          - exp_labels: {severity: warning}
            exp_annotations: {summary: "2 limits have a pattern or a symbol that matches nothing"}

  - name: a liquidity alert warns at once
    interval: 1m
    input_series:
      - {series: 'lowtide_liquidity_alerts{kind="SPREAD_WIDE"}', values: 0 3}
    alert_rule_test:
      - {eval_time: 0m, alertname: LowtideLiquidityAlerts, exp_alerts: []}
      - eval_time: 1m
        alertname: LowtideLiquidityAlerts
        exp_alerts:
          - exp_labels: {kind: SPREAD_WIDE, severity: warning}
            exp_annotations: {summary: "3 held instruments have the alert SPREAD_WIDE"}

  - name: a silent feed pages at once
    interval: 1m
    input_series:
      - {series: 'lowtide_liquidity_alerts{kind="FEED_SILENT"}', values: 0 1}
    alert_rule_test:
      - {eval_time: 0m, alertname: LowtideFeedSilent, exp_alerts: []}
      - eval_time: 1m
        alertname: LowtideFeedSilent
        exp_alerts:
          - exp_labels: {severity: critical}
            exp_annotations: {summary: "A market is open, and none of its instruments is ticking"}

  - name: an instance that is down warns after five minutes
    interval: 1m
    input_series:
      - {series: 'up{job="lowtide", instance="a"}', values: 1 0x9}
    alert_rule_test:
      - {eval_time: 5m, alertname: LowtideInstanceDown, exp_alerts: []}
      - eval_time: 6m
        alertname: LowtideInstanceDown
        exp_alerts:
          - exp_labels: {job: lowtide, instance: a, severity: warning}
            exp_annotations: {summary: "a cannot be scraped"}

  - name: ticks that are left out warn only if it is for the number of symbols
    interval: 1m
    input_series:
      - {series: 'lowtide_ticks_not_counted_total{reason="not_followed"}', values: 0+9x30}
      - {series: 'lowtide_ticks_not_counted_total{reason="too_many_symbols"}', values: 0x20 5x10}
    alert_rule_test:
      - {eval_time: 19m, alertname: LowtideTooManySymbols, exp_alerts: []}
      - eval_time: 22m
        alertname: LowtideTooManySymbols
        exp_alerts:
          - exp_labels: {severity: warning}
            exp_annotations: {summary: "The engine has its most symbols, and is leaving out new ones that nobody holds"}

  - name: records that are set aside warn for ten minutes
    interval: 1m
    input_series:
      - {series: lowtide_records_set_aside_total, values: 0x20 5x20}
    alert_rule_test:
      - {eval_time: 19m, alertname: LowtideTooManySymbols, exp_alerts: []}
      - eval_time: 22m
        alertname: LowtideTooManySymbols
        exp_alerts:
          - exp_labels: {severity: warning}
            exp_annotations: {summary: "The engine has its most symbols, and is leaving out new ones that nobody holds"}
      - {eval_time: 35m, alertname: LowtideTooManySymbols, exp_alerts: []}

  - name: a reject warns for ten minutes, even one from before the first scrape
    interval: 1m
    input_series:
      - {series: 'lowtide_rejects_total{topic="fills", instance="a"}', values: 0x20 1x40}
      - {series: 'lowtide_rejects_total{topic="fills", instance="b"}', values: _x40 7x20}
    alert_rule_test:
      - {eval_time: 19m, alertname: LowtideRejects, exp_alerts: []}
      - eval_time: 21m
        alertname: LowtideRejects
        exp_alerts:
          - exp_labels: {topic: fills, severity: warning}
            exp_annotations: {summary: "Records on fills are being rejected; the rejects topic says why"}
      - {eval_time: 35m, alertname: LowtideRejects, exp_alerts: []}
      - eval_time: 42m
        alertname: LowtideRejects
        exp_alerts:
          - exp_labels: {topic: fills, severity: warning}
            exp_annotations: {summary: "Records on fills are being rejected; the rejects topic says why"}
      - {eval_time: 55m, alertname: LowtideRejects, exp_alerts: []}

  - name: one dropped event warns, and failed tries do only if they go on
    interval: 1m
    input_series:
      - {series: 'lowtide_webhook_posts_total{webhook="pager", outcome="dropped"}', values: 0x4 1x55}
      - {series: 'lowtide_webhook_posts_total{webhook="pager", outcome="failed"}', values: 0x19 1x19 2+2x20}
    alert_rule_test:
      - eval_time: 5m
        alertname: LowtideWebhookFailing
        exp_alerts:
          - exp_labels: {webhook: pager, outcome: dropped, severity: warning}
            exp_annotations: {summary: "Webhook pager has dropped events"}
      - {eval_time: 29m, alertname: LowtideWebhookFailing, exp_alerts: []}
      - {eval_time: 31m, alertname: LowtideWebhookFailing, exp_alerts: []}
      - eval_time: 52m
        alertname: LowtideWebhookFailing
        exp_alerts:
          - exp_labels: {webhook: pager, severity: warning}
            exp_annotations: {summary: "Webhook pager is not taking events"}
