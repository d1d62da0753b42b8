# docker compose -f deploy/compose.replicated.yaml up
# Three NATS servers, two venues of which either may lead, and Prometheus. docs/replication.md has
# the rest.
name: contramid-replicated

x-confined: &confined
  restart: unless-stopped
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  logging: { driver: local } # which rotates

x-nats: &nats
  <<: *confined
  image: nats:2.12-alpine
  command: [--config, /etc/nats/nats.conf]

x-venue: &venue
  <<: *confined
  image: contramid
  command: [serve, --config, /etc/contramid/contramid.toml, --data-dir, /data]
  read_only: true
  tmpfs: [/tmp]
  stop_grace_period: 1m # for the last snapshot
  depends_on:
    token: { condition: service_completed_successfully }
    nats-1: { condition: service_started }
    nats-2: { condition: service_started }
    nats-3: { condition: service_started }

x-nats-config: &nats-config ./replicated/nats.conf:/etc/nats/nats.conf:ro
x-venue-token: &venue-token token:/etc/contramid:nocopy
x-venue-config: &venue-config ./replicated/contramid.toml:/etc/contramid/contramid.toml:ro

services:
  token: # as in compose.yaml, which says why
    extends: { file: compose.yaml, service: token }

  nats-1:
    <<: *nats
    environment: { SERVER_NAME: nats-1 }
    volumes: [*nats-config, "nats-1:/data"]
  nats-2:
    <<: *nats
    environment: { SERVER_NAME: nats-2 }
    volumes: [*nats-config, "nats-2:/data"]
  nats-3:
    <<: *nats
    environment: { SERVER_NAME: nats-3 }
    volumes: [*nats-config, "nats-3:/data"]

  venue-a:
    <<: *venue
    pull_policy: build
    build: { context: .., dockerfile: deploy/Dockerfile }
    volumes: [*venue-token, *venue-config, "venue-a:/data"]
    ports: # before Docker 28, other hosts on your network can reach these too
      - 127.0.0.1:15001-15004:15001-15004 # OUCH, RASH, FIX and ITCH
      - 127.0.0.1:15007:15007 # GLIMPSE
      - 127.0.0.1:15080:15080 # admin
  venue-b:
    <<: *venue
    pull_policy: never # venue-a's build makes it
    volumes: [*venue-token, *venue-config, "venue-b:/data"]
    ports:
      - 127.0.0.1:15101-15104:15001-15004
      - 127.0.0.1:15107:15007
      - 127.0.0.1:15180:15080

  prometheus:
    <<: *confined
    image: prom/prometheus:v2.53.4
    command:
      - --config.file=/etc/prometheus/prometheus.yml
      - --storage.tsdb.path=/prometheus
      - --storage.tsdb.retention.time=15d
    volumes:
      - token:/etc/prometheus:nocopy
      - ./replicated/prometheus.yml:/etc/prometheus/prometheus.yml:ro
      - ./prometheus/rules.yml:/etc/prometheus/rules.yml:ro
      - prometheus-data:/prometheus
    depends_on: { token: { condition: service_completed_successfully } }
    ports: ["127.0.0.1:9090:9090"]

volumes:
  token:
  prometheus-data:
  nats-1:
  nats-2:
  nats-3:
  venue-a:
  venue-b:
