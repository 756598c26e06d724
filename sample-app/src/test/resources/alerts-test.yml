rule_files:
  - ../../../../deploy/alerts.yml
tests:
  - interval: 1m
    input_series:
      - series: headroom_requests_total{instance="full", outcome="refused", reason="heap"}
        values: 0+50x20
      - series: headroom_requests_total{instance="well", outcome="refused", reason="heap"}
        values: 7x20
      - series: headroom_requests_total{instance="full", outcome="stopped", reason="heap"}
        values: 0x14 1x5
      - series: headroom_requests_total{instance="well", outcome="stopped", reason="heap"}
        values: 0x2 1x17
      - series: headroom_requests_total{instance="observing", outcome="would_stop", reason="heap"}
        values: 0+1x20
      - series: headroom_state{instance="full"}
        values: 2x20
      - series: headroom_enforcing{instance="full"}
        values: 1x20
      - series: headroom_state{instance="observing"}
        values: 2x20
      - series: headroom_enforcing{instance="observing"}
        values: 0x20
      - series: headroom_requests_total{instance="observing", outcome="would_refuse", reason="heap"}
        values: 0+50x20
      - series: headroom_requests_total{instance="drilling", outcome="refused", reason="drill"}
        values: 0+50x20
      - series: headroom_state{instance="well"}
        values: 0x20
      - series: headroom_leak_remaining_seconds{instance="full"}
        values: 7200-60x20
      - series: headroom_leak_remaining_seconds{instance="well"}
        values: 90000x20
    promql_expr_test:
      - expr: count by (alertname, instance) (ALERTS{alertstate="firing"})
        eval_time: 18m
        exp_samples:
          - { labels: '{alertname="HeadroomRefusing", instance="full"}', value: 1 }
          - { labels: '{alertname="HeadroomStopping", instance="full"}', value: 1 }
          - { labels: '{alertname="HeadroomRefusingForLong", instance="full"}', value: 1 }
          - { labels: '{alertname="HeadroomLeakForecast", instance="full"}', value: 1 }
