# docker compose -f deploy/compose.yaml up
name: contramid

x-confined: &confined
  restart: unless-stopped
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  logging: { driver: local } # which rotates

x-member: &member
  <<: *confined
  image: contramid
  pull_policy: never # the venue's build makes it
  entrypoint: [sh, /member.sh]
  init: true
  read_only: true
  tmpfs: [/tmp]
  environment: { CONTRAMID_PASSWORD: demo }
  volumes: ["./member.sh:/member.sh:ro"]
  healthcheck: { disable: true }
  depends_on: { venue: { condition: service_healthy } }

services:
  # The venue and Prometheus run as two users, and neither can read a file of yours that has mode
  # 600. So the token is copied, at each `up`, to a volume that only they mount.
  token:
    <<: *confined
    image: contramid
    pull_policy: never # the venue's build makes it
    restart: "no"
    user: "0"
    cap_add: [DAC_OVERRIDE]
    network_mode: none
    read_only: true
    entrypoint: [install, --mode=444, /admin-token, /token/admin-token]
    healthcheck: { disable: true }
    volumes: ["./admin-token:/admin-token:ro", "token:/token"]

  venue:
    <<: *confined
    image: contramid
    pull_policy: build
    build: { context: .., dockerfile: deploy/Dockerfile }
    command: [serve, --data-dir, /data]
    environment: { CONTRAMID_CONFIG: /etc/contramid/contramid.toml }
    read_only: true
    tmpfs: [/tmp]
    stop_grace_period: 1m # for the last snapshot
    volumes:
      - token:/etc/contramid:nocopy # root's; not `ro`, since Docker mounts a file within it
      - ./contramid.toml:/etc/contramid/contramid.toml:ro
      - venue-data:/data
    depends_on: { token: { condition: service_completed_successfully } }
    ports: # before Docker 28, other hosts on your network can reach these too
      - 127.0.0.1:15001:15001 # OUCH
      - 127.0.0.1:15002:15002 # RASH
      - 127.0.0.1:15003:15003 # FIX
      - 127.0.0.1:15004:15004 # ITCH
      - 127.0.0.1:15006:15006 # tape
      - 127.0.0.1:15007:15007 # GLIMPSE
      - 127.0.0.1:15080:15080 # admin and console

  member-ouch42:
    <<: *member
    command: [buy, XYZ, BOTA, --protocol, ouch42, --address, "venue:15001"]
  member-ouch50:
    <<: *member
    command: [sell, XYZ, BOTB, --protocol, ouch50, --address, "venue:15001"]
  member-rash:
    <<: *member
    command: [buy, ACME, BOTC, --protocol, rash, --address, "venue:15002"]
  member-fix42:
    <<: *member
    command: [sell, ACME, BOTD, --protocol, fix42, --address, "venue:15003"]
  member-fix44:
    <<: *member
    command: [buy, BOLT, BOTE, --protocol, fix44, --address, "venue:15003", --quickfix]

  prometheus:
    <<: *confined
    image: prom/prometheus:v2.53.4
    command:
      - --config.file=/etc/prometheus/prometheus.yml
      - --storage.tsdb.path=/prometheus
      - --storage.tsdb.retention.time=15d
    volumes:
      - token:/etc/prometheus:nocopy
      - ./prometheus/prometheus.yml:/etc/prometheus/prometheus.yml:ro
      - ./prometheus/rules.yml:/etc/prometheus/rules.yml:ro
      - prometheus-data:/prometheus
    depends_on: { token: { condition: service_completed_successfully } }
    ports: ["127.0.0.1:9090:9090"]

  grafana:
    <<: *confined
    image: grafana/grafana:11.6.0
    environment:
      GF_AUTH_ANONYMOUS_ENABLED: "true" # as a viewer
      GF_SECURITY_DISABLE_INITIAL_ADMIN_CREATION: "true"
      GF_AUTH_DISABLE_LOGIN_FORM: "true"
      GF_ANALYTICS_REPORTING_ENABLED: "false"
      GF_ANALYTICS_CHECK_FOR_UPDATES: "false"
      GF_DASHBOARDS_DEFAULT_HOME_DASHBOARD_PATH: /etc/grafana/dashboards/contramid.json
    volumes:
      - ./grafana/datasources.yml:/etc/grafana/provisioning/datasources/contramid.yml:ro
      - ./grafana/dashboards.yml:/etc/grafana/provisioning/dashboards/contramid.yml:ro
      - ./grafana/contramid.json:/etc/grafana/dashboards/contramid.json:ro
    ports: ["127.0.0.1:3000:3000"]
    depends_on: [prometheus]

volumes:
  token:
  venue-data:
  prometheus-data:
