# For a scrape job named lcdhub.
groups:
  - name: lcdhub
    rules:
      - alert: LcdhubDown
        expr: up{job="lcdhub"} == 0
        for: 2m
        labels: { severity: critical }
        annotations:
          summary: Prometheus cannot scrape lcdhub on {{ $labels.instance }}.
          description: Check that it runs, and that the scrape job has a token with the read scope.

      - alert: LcdhubDisplayOffline
        expr: lcdhub_display_up == 0
        for: 2m
        labels: { severity: critical }
        annotations:
          summary: Display {{ $labels.display }} on {{ $labels.instance }} is offline.
          description: The console and GET /v1/displays give the cause and the cure.

      - alert: LcdhubDisplayGarbled
        expr: increase(lcdhub_garbled_total[1h]) > 5
        labels: { severity: warning }
        annotations:
          summary: Display {{ $labels.display }} on {{ $labels.instance }} keeps needing repair.
          description: Look for a weak power supply, or a relay or motor near the cable.

      # An offline display fails every retry, and has an alert of its own.
      - alert: LcdhubBusErrors
        expr: |
          increase(lcdhub_bus_errors_total[10m]) > 5
            unless on (job, instance) max_over_time(lcdhub_display_up[1m]) == 0
        for: 15m
        labels: { severity: warning }
        annotations:
          summary: Transfers on {{ $labels.bus }} of {{ $labels.instance }} keep failing.
          description: Check the connectors and pull-ups, shorten the cable, or lower the bus clock.

      - alert: LcdhubBusSaturated
        expr: rate(lcdhub_bus_busy_seconds_total[5m]) > 0.9
        for: 15m
        labels: { severity: warning }
        annotations:
          summary: Bus {{ $labels.bus }} of {{ $labels.instance }} is busy over 90% of the time.
          description: Lower maxFps, raise keypad.pollMs, or move a display to another bus.

      # A route's first error starts its series at 1, which is no increase.
      - alert: LcdhubServerErrors
        expr: |
          count by (job, instance) (
            increase(lcdhub_http_requests_total{status="500"}[10m]) > 0
              or (lcdhub_http_requests_total{status="500"} unless lcdhub_http_requests_total offset 10m)
          )
        labels: { severity: warning }
        annotations:
          summary: lcdhub on {{ $labels.instance }} answers requests with status 500.
          description: Its log has the errors.
