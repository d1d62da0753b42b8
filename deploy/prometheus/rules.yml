# docs/runbook.md has an entry for each.
groups:
  - name: contramid
    rules:
      - alert: VenueDown
        expr: up{job="contramid"} == 0
        for: 30s
        labels: { severity: critical }
        annotations:
          summary: "The venue does not answer."

      - alert: VenueNotReady
        expr: max by (job) (contramid_ready) == 0
        for: 15s
        labels: { severity: critical }
        annotations:
          summary: "No venue takes orders."

      - alert: DiskFilling
        expr: >-
          contramid_disk_free_bytes < 0.1 * contramid_disk_size_bytes
          or contramid_disk_free_bytes < 2^30
          or predict_linear(contramid_disk_free_bytes[10m], 3600) < 0
        for: 2m
        labels: { severity: critical }
        annotations:
          summary: "The data folder's disk is nearly full, or will be within an hour."

      - alert: StoreFull # over a minute, since the gauge drops while a venue tries again
        expr: max by (job) (max_over_time(contramid_store_full[1m])) == 1
        labels: { severity: critical }
        annotations:
          summary: "JetStream has no room for the journal, so no venue can lead."

      - alert: LoginCutOff
        expr: increase(contramid_disconnects_total{reason=~"flooding|disk_share"}[5m]) > 0
        labels: { severity: warning }
        annotations:
          summary: "A login on the {{ $labels.listener }} listener was cut off as {{ $labels.reason }}."

      - alert: ClockWrong
        expr: increase(contramid_clock_steps_total[10m]) > 0 or abs(contramid_clock_lead_seconds) > 60
        labels: { severity: critical }
        annotations:
          summary: "The machine's clock was stepped, or trading time is over a minute from it."

      - alert: StreamDamaged
        expr: contramid_damaged_streams > 0
        for: 5m
        labels: { severity: critical }
        annotations:
          summary: "A damaged stream file has not been rebuilt from the journal."

      - alert: SlowAnswers
        expr: histogram_quantile(0.99, rate(contramid_answer_seconds_bucket[5m])) > 0.1
        for: 5m
        labels: { severity: warning }
        annotations:
          summary: "Over 1% of answers take more than 100 ms."

      - alert: SlowJournal
        expr: histogram_quantile(0.99, rate(contramid_journal_seconds_bucket[5m])) > 0.05
        for: 5m
        labels: { severity: warning }
        annotations:
          summary: "Over 1% of journal writes take more than 50 ms."

      - alert: EventLoopLag
        expr: histogram_quantile(0.99, rate(contramid_loop_lag_seconds_bucket[5m])) > 0.05
        for: 5m
        labels: { severity: warning }
        annotations:
          summary: "The event loop often wakes more than 50 ms late."

      - alert: JournalBacklog
        expr: contramid_journal_backlog >= 200
        for: 1m
        labels: { severity: warning }
        annotations:
          summary: "The journal is not keeping up with the members."

      - alert: StaleQuotes
        expr: contramid_quote_age_seconds > 30 and contramid_market_open == 1 and contramid_ready == 1
        for: 30s
        labels: { severity: warning }
        annotations:
          summary: "No away quote has come for a minute of Market Hours."

      - alert: ManyRejects
        expr: rate(contramid_rejects_total[5m]) > 10
        for: 2m
        labels: { severity: warning }
        annotations:
          summary: "Over 10 orders a second are rejected for {{ $labels.reason }}."

      - alert: MembersDropped
        expr: increase(contramid_disconnects_total{reason=~"idle|stalled|protocol_error|too_many_connections"}[5m]) > 5
        labels: { severity: warning }
        annotations:
          summary: "The {{ $labels.listener }} listener keeps ending connections as {{ $labels.reason }}."

      - alert: FailedLogins
        expr: sum by (job, instance) (increase(contramid_disconnects_total{reason=~"not_authorized|locked_out"}[5m])) > 20
        labels: { severity: warning }
        annotations:
          summary: "Over 20 logins failed in five minutes."

      - alert: WrongAdminTokens
        expr: sum by (job, instance) (increase(contramid_admin_refusals_total{status=~"401|429"}[5m])) > 20
        labels: { severity: warning }
        annotations:
          summary: "Over 20 admin requests had no token or a wrong one in five minutes."

      - alert: SurveillanceAlert
        expr: increase(contramid_alerts_total[10m]) > 0
        labels: { severity: warning }
        annotations:
          summary: "Surveillance raised a {{ $labels.kind }} alert."

      - alert: SurveillanceFailing
        expr: increase(contramid_surveillance_errors_total[10m]) > 0
        labels: { severity: critical }
        annotations:
          summary: "Surveillance skipped a record or could not save its alerts."

      - alert: InterpretedCore
        expr: contramid_compiled == 0
        for: 5m
        labels: { severity: info }
        annotations:
          summary: "The core runs interpreted, at a fraction of its speed."
