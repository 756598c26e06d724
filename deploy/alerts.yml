groups:
  - name: headroom
    rules:
      - alert: HeadroomRefusing
        expr: sum without (outcome) (rate(headroom_requests_total{outcome="refused", reason!="drill"}[2m])) > 0
        for: 3m
        labels:
          severity: warning
        annotations:
          summary: "{{ $labels.instance }} refuses requests ({{ $labels.reason }})"

      - alert: HeadroomRefusingForLong
        expr: headroom_state == 2 and headroom_enforcing == 1
        for: 10m
        labels:
          severity: critical
        annotations:
          summary: "{{ $labels.instance }} has been refusing for 10 minutes without a break"

      - alert: HeadroomLeakForecast
        expr: headroom_leak_remaining_seconds < 6 * 3600
        for: 15m
        labels:
          severity: warning
        annotations:
          summary: "{{ $labels.instance }} will refuse requests in {{ $value | humanizeDuration }}"
