# promtool test rules rules_test.yml
rule_files: [../../deploy/prometheus/rules.yml]
evaluation_interval: 15s

tests:
  - name: a healthy venue
    interval: 1m
    input_series:
      - series: 'up{job="contramid", instance="a"}'
        values: 1x20
      - series: 'contramid_ready{job="contramid", instance="a"}'
        values: 1x20
      - series: 'contramid_compiled{job="contramid", instance="a"}'
        values: 1x20
      - series: 'contramid_journal_backlog{job="contramid", instance="a"}'
        values: 3x20
      - series: 'contramid_market_open{job="contramid", instance="a"}'
        values: 1x20
      - series: 'contramid_quote_age_seconds{job="contramid", instance="a"}'
        values: 1x20
      - series: 'contramid_answer_seconds_bucket{job="contramid", instance="a", le="0.025"}'
        values: 0+995x20
      - series: 'contramid_answer_seconds_bucket{job="contramid", instance="a", le="0.5"}'
        values: 0+1000x20
      - series: 'contramid_answer_seconds_bucket{job="contramid", instance="a", le="+Inf"}'
        values: 0+1000x20
      - series: 'contramid_journal_seconds_bucket{job="contramid", instance="a", le="0.025"}'
        values: 0+995x20
      - series: 'contramid_journal_seconds_bucket{job="contramid", instance="a", le="0.5"}'
        values: 0+1000x20
      - series: 'contramid_journal_seconds_bucket{job="contramid", instance="a", le="+Inf"}'
        values: 0+1000x20
      - series: 'contramid_loop_lag_seconds_bucket{job="contramid", instance="a", le="0.025"}'
        values: 0+995x20
      - series: 'contramid_loop_lag_seconds_bucket{job="contramid", instance="a", le="0.5"}'
        values: 0+1000x20
      - series: 'contramid_loop_lag_seconds_bucket{job="contramid", instance="a", le="+Inf"}'
        values: 0+1000x20
      - series: 'contramid_rejects_total{job="contramid", instance="a", reason="price"}'
        values: 0+60x20
      - series: 'contramid_disconnects_total{job="contramid", instance="a", listener="ouch", reason="stalled"}'
        values: 0+1x20
      - series: 'contramid_disconnects_total{job="contramid", instance="a", listener="fix", reason="not_authorized"}'
        values: 0+2x20
      - series: 'contramid_disconnects_total{job="contramid", instance="a", listener="fix", reason="logout"}'
        values: 0+50x20
      - series: 'contramid_alerts_total{job="contramid", instance="a", kind="cmo_probing"}'
        values: 4x20
      - series: 'contramid_surveillance_errors_total{job="contramid", instance="a"}'
        values: 0x20
    promql_expr_test:
      - expr: count by (alertname) (ALERTS{alertstate="firing"})
        eval_time: 15m
        exp_samples: []

  - name: a venue with every trouble
    interval: 1m
    input_series:
      - series: 'up{job="contramid", instance="a"}'
        values: 0x20
      - series: 'contramid_ready{job="contramid", instance="a"}'
        values: 1x20
      - series: 'contramid_compiled{job="contramid", instance="a"}'
        values: 0x20
      - series: 'contramid_journal_backlog{job="contramid", instance="a"}'
        values: 256x20
      - series: 'contramid_market_open{job="contramid", instance="a"}'
        values: 1x20
      - series: 'contramid_quote_age_seconds{job="contramid", instance="a"}'
        values: 0+60x20
      - series: 'contramid_answer_seconds_bucket{job="contramid", instance="a", le="0.025"}'
        values: 0+900x20
      - series: 'contramid_answer_seconds_bucket{job="contramid", instance="a", le="0.5"}'
        values: 0+1000x20
      - series: 'contramid_answer_seconds_bucket{job="contramid", instance="a", le="+Inf"}'
        values: 0+1000x20
      - series: 'contramid_journal_seconds_bucket{job="contramid", instance="a", le="0.025"}'
        values: 0+900x20
      - series: 'contramid_journal_seconds_bucket{job="contramid", instance="a", le="0.5"}'
        values: 0+1000x20
      - series: 'contramid_journal_seconds_bucket{job="contramid", instance="a", le="+Inf"}'
        values: 0+1000x20
      - series: 'contramid_loop_lag_seconds_bucket{job="contramid", instance="a", le="0.025"}'
        values: 0+900x20
      - series: 'contramid_loop_lag_seconds_bucket{job="contramid", instance="a", le="0.5"}'
        values: 0+1000x20
      - series: 'contramid_loop_lag_seconds_bucket{job="contramid", instance="a", le="+Inf"}'
        values: 0+1000x20
      - series: 'contramid_rejects_total{job="contramid", instance="a", reason="price"}'
        values: 0+6000x20
      - series: 'contramid_disconnects_total{job="contramid", instance="a", listener="ouch", reason="stalled"}'
        values: 0+3x20
      - series: 'contramid_disconnects_total{job="contramid", instance="a", listener="fix", reason="not_authorized"}'
        values: 0+10x20
      - series: 'contramid_disconnects_total{job="contramid", instance="a", listener="fix", reason="logout"}'
        values: 0+50x20
      - series: 'contramid_alerts_total{job="contramid", instance="a", kind="cmo_probing"}'
        values: 0x10 1x10
      - series: 'contramid_surveillance_errors_total{job="contramid", instance="a"}'
        values: 0x10 1x10
    promql_expr_test:
      - expr: count by (alertname) (ALERTS{alertstate="firing"})
        eval_time: 15m
        exp_samples:
          - { labels: '{alertname="VenueDown"}', value: 1 }
          - { labels: '{alertname="SlowAnswers"}', value: 1 }
          - { labels: '{alertname="SlowJournal"}', value: 1 }
          - { labels: '{alertname="EventLoopLag"}', value: 1 }
          - { labels: '{alertname="JournalBacklog"}', value: 1 }
          - { labels: '{alertname="StaleQuotes"}', value: 1 }
          - { labels: '{alertname="ManyRejects"}', value: 1 }
          - { labels: '{alertname="MembersDropped"}', value: 1 }
          - { labels: '{alertname="FailedLogins"}', value: 1 }
          - { labels: '{alertname="SurveillanceAlert"}', value: 1 }
          - { labels: '{alertname="SurveillanceFailing"}', value: 1 }
          - { labels: '{alertname="InterpretedCore"}', value: 1 }

  - name: a venue whose journal failed
    interval: 1m
    input_series:
      - series: 'contramid_ready{job="contramid", instance="a"}'
        values: 1x5 0x15
    promql_expr_test:
      - expr: count by (alertname) (ALERTS{alertstate="firing"})
        eval_time: 15m
        exp_samples:
          - { labels: '{alertname="VenueNotReady"}', value: 1 }

  - name: a standby, and a closed market with no quotes
    interval: 1m
    input_series:
      - series: 'contramid_ready{job="contramid", instance="a"}'
        values: 1x20
      - series: 'contramid_ready{job="contramid", instance="b"}'
        values: 0x20
      - series: 'contramid_market_open{job="contramid", instance="a"}'
        values: 0x20
      - series: 'contramid_quote_age_seconds{job="contramid", instance="a"}'
        values: 0+60x20
    promql_expr_test:
      - expr: count by (alertname) (ALERTS{alertstate="firing"})
        eval_time: 15m
        exp_samples: []

  - name: disks that are roomy, low, small and filling fast
    interval: 1m
    input_series:
      - series: 'contramid_disk_free_bytes{job="contramid", instance="roomy"}'
        values: 50e9-1e7x20
      - series: 'contramid_disk_size_bytes{job="contramid", instance="roomy"}'
        values: 100e9x20
      - series: 'contramid_disk_free_bytes{job="contramid", instance="low"}'
        values: 9e9x20
      - series: 'contramid_disk_size_bytes{job="contramid", instance="low"}'
        values: 100e9x20
      - series: 'contramid_disk_free_bytes{job="contramid", instance="small"}'
        values: 1e9x20
      - series: 'contramid_disk_size_bytes{job="contramid", instance="small"}'
        values: 2e9x20
      - series: 'contramid_disk_free_bytes{job="contramid", instance="filling"}'
        values: 60e9-1e9x20
      - series: 'contramid_disk_size_bytes{job="contramid", instance="filling"}'
        values: 100e9x20
    promql_expr_test:
      - expr: count by (alertname, instance) (ALERTS{alertstate="firing"})
        eval_time: 15m
        exp_samples:
          - { labels: '{alertname="DiskFilling", instance="low"}', value: 1 }
          - { labels: '{alertname="DiskFilling", instance="small"}', value: 1 }
          - { labels: '{alertname="DiskFilling", instance="filling"}', value: 1 }

  - name: one flood, and someone guessing the token
    interval: 1m
    input_series:
      - series: 'contramid_disconnects_total{job="contramid", instance="a", listener="ouch", reason="flooding"}'
        values: 0x12 1x8
      - series: 'contramid_admin_refusals_total{job="contramid", instance="a", status="429"}'
        values: 0+600x20
    promql_expr_test:
      - expr: count by (alertname) (ALERTS{alertstate="firing"})
        eval_time: 15m
        exp_samples:
          - { labels: '{alertname="LoginCutOff"}', value: 1 }
          - { labels: '{alertname="WrongAdminTokens"}', value: 1 }

  - name: a clock that stepped, one that is behind, and a stream that stays damaged
    interval: 1m
    input_series:
      - series: 'contramid_clock_steps_total{job="contramid", instance="stepped"}'
        values: 0x12 1x8
      - series: 'contramid_clock_lead_seconds{job="contramid", instance="stepped"}'
        values: 0x20
      - series: 'contramid_clock_lead_seconds{job="contramid", instance="behind"}'
        values: 3600x20
      - series: 'contramid_damaged_streams{job="contramid", instance="damaged"}'
        values: 1x20
    promql_expr_test:
      - expr: count by (alertname, instance) (ALERTS{alertstate="firing"})
        eval_time: 15m
        exp_samples:
          - { labels: '{alertname="ClockWrong", instance="stepped"}', value: 1 }
          - { labels: '{alertname="ClockWrong", instance="behind"}', value: 1 }
          - { labels: '{alertname="StreamDamaged", instance="damaged"}', value: 1 }

  - name: a store that fills, is tried again and again, and gets room
    interval: 15s
    input_series:
      - series: 'contramid_store_full{job="contramid", instance="a"}'
        values: 0x7 1 0 1 0 1 0x20
      - series: 'contramid_store_full{job="contramid", instance="b"}'
        values: 0x32
    promql_expr_test:
      - expr: count by (alertname) (ALERTS{alertstate="firing"})
        eval_time: 2m45s
        exp_samples:
          - { labels: '{alertname="StoreFull"}', value: 1 }
      - expr: count by (alertname) (ALERTS{alertstate="firing"})
        eval_time: 6m
        exp_samples: []
