global:
  scrape_interval: 5s
  evaluation_interval: 5s

rule_files: [rules.yml]

scrape_configs:
  - job_name: contramid
    # The metrics can give a CMO away, so keep members away from this Prometheus.
    authorization:
      credentials_file: admin-token
    static_configs:
      - targets: ["venue:15080"]
