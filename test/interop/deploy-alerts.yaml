# For `promtool test rules`.
rule_files: [../../deploy/prometheus-alerts.yaml]
tests:
  - name: a daemon that is down for longer than a restart
    interval: 1m
    input_series:
      - { series: 'up{job="lcdhub", instance="pi"}', values: 1 0 1 0+0x5 }
      - { series: 'up{job="other", instance="pi"}', values: 0+0x8 }
    promql_expr_test:
      - { expr: &firing 'count by (alertname, display, bus) (ALERTS{alertstate="firing"})', eval_time: 1m }
      - { expr: *firing, eval_time: 6m, exp_samples: [{ labels: '{alertname="LcdhubDown"}', value: 1 }] }

  - name: an unplugged display raises one alert, though every retry is a bus error
    interval: 1m
    input_series:
      - { series: 'lcdhub_display_up{instance="pi", display="hall"}', values: 1 0+0x28 1+0x20 }
      - { series: 'lcdhub_display_up{instance="pi", display="desk"}', values: 1+0x50 }
      - { series: 'lcdhub_bus_errors_total{instance="pi", bus="i2c-1"}', values: 0+30x30 900+0x20 }
    alert_rule_test:
      - alertname: LcdhubDisplayOffline
        eval_time: 3m
        exp_alerts:
          - exp_labels: { severity: critical, instance: pi, display: hall }
            exp_annotations:
              summary: Display hall on pi is offline.
              description: The console and GET /v1/displays give the cause and the cure.
    promql_expr_test:
      - expr: *firing
        eval_time: 25m
        exp_samples: [{ labels: '{alertname="LcdhubDisplayOffline", display="hall"}', value: 1 }]
      - { expr: *firing, eval_time: 35m }
      - { expr: *firing, eval_time: 45m }

  - name: a loose connector, but not one scan of the bus
    interval: 1m
    input_series:
      - { series: 'lcdhub_display_up{instance="pi", display="hall"}', values: 1+0x10 0 1+0x20 }
      - { series: 'lcdhub_bus_errors_total{instance="pi", bus="i2c-1"}', values: 0+2x30 }
      - { series: 'lcdhub_bus_errors_total{instance="pi", bus="i2c-3"}', values: 0+0x12 100+0x18 }
    promql_expr_test:
      - expr: *firing
        eval_time: 21m
        exp_samples: [{ labels: '{alertname="LcdhubBusErrors", bus="i2c-1"}', value: 1 }]

  - name: frequent repairs, but not a single one
    interval: 1m
    input_series:
      - { series: 'lcdhub_garbled_total{display="hall"}', values: 0+1x10 }
      - { series: 'lcdhub_garbled_total{display="desk"}', values: 0 1+0x9 }
    promql_expr_test:
      - expr: *firing
        eval_time: 10m
        exp_samples: [{ labels: '{alertname="LcdhubDisplayGarbled", display="hall"}', value: 1 }]

  - name: a bus that is always busy, but not one at half load
    interval: 1m
    input_series:
      - { series: 'lcdhub_bus_busy_seconds_total{bus="i2c-1"}', values: 0+58x30 }
      - { series: 'lcdhub_bus_busy_seconds_total{bus="i2c-3"}', values: 0+30x30 }
    promql_expr_test:
      - expr: *firing
        eval_time: 25m
        exp_samples: [{ labels: '{alertname="LcdhubBusSaturated", bus="i2c-1"}', value: 1 }]

  - name: the first status 500 and a later one, but not a 503
    interval: 1m
    input_series:
      - { series: 'lcdhub_http_requests_total{status="503"}', values: 0+1x40 }
      - { series: 'lcdhub_http_requests_total{status="500"}', values: _x5 1+0x25 2+0x10 }
    promql_expr_test:
      - { expr: *firing, eval_time: 4m }
      - expr: *firing
        eval_time: 6m
        exp_samples: &errors [{ labels: '{alertname="LcdhubServerErrors"}', value: 1 }]
      - { expr: *firing, eval_time: 25m }
      - { expr: *firing, eval_time: 35m, exp_samples: *errors }
