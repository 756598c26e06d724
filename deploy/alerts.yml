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
          description: "Open /actuator/memory on that instance, and follow HeadroomRefusing in Headroom's runbook."

      - alert: HeadroomStopping
        expr: sum without (outcome, reason) (increase(headroom_requests_total{outcome="stopped"}[10m])) > 0
        labels:
          severity: warning
        annotations:
          summary: "{{ $labels.instance }} has stopped running requests that would have filled the heap"
          description: "Read stops in /actuator/memory on that instance, and follow HeadroomStopping in Headroom's runbook."

      - alert: HeadroomRefusingForLong
        expr: headroom_state == 2 and headroom_enforcing == 1
        for: 10m
        labels:
          severity: critical
        annotations:
          summary: "{{ $labels.instance }} has been refusing for 10 minutes without a break"
          description: "Take a heap dump before a restart, and follow HeadroomRefusingForLong in Headroom's runbook."

      - alert: HeadroomLeakForecast
        expr: headroom_leak_remaining_seconds < 6 * 3600
        for: 15m
        labels:
          severity: warning
        annotations:
          summary: "{{ $labels.instance }} will refuse requests in {{ $value | humanizeDuration }}"
          description: "Read retained in /actuator/memory on that instance, and follow HeadroomLeakForecast in Headroom's runbook."
