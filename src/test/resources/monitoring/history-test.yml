rule_files: [../../../../docs/monitoring/rules.yml]
evaluation_interval: 1m

tests:
  - name: history that stays behind on any instance is a warning, and catching up after a start is not
    interval: 1m
    input_series:
      - {series: 'lowtide_history_behind_seconds{instance="a"}', values: 400 200 1x20}
      - {series: 'lowtide_history_behind_seconds{instance="b"}', values: 1x4 61+60x11 1x4}
    alert_rule_test:
      - {eval_time: 6m, alertname: LowtideHistoryBehind, exp_alerts: []}
      - eval_time: 15m
        alertname: LowtideHistoryBehind
        exp_alerts:
          - exp_labels: {instance: b, severity: warning}
            exp_annotations: {summary: "History on b is over five minutes behind; its log says why"}
      - {eval_time: 18m, alertname: LowtideHistoryBehind, exp_alerts: []}
