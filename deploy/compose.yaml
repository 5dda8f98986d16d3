# Three nodes and PostgreSQL. docs/operations.md has the steps.
name: dsampler

x-node: &node
  build: { context: .., dockerfile: deploy/Dockerfile }
  depends_on: [postgres]
  restart: unless-stopped
  stop_grace_period: 30s
  read_only: true
  tmpfs: [/tmp]
  cap_drop: [ALL]
  secrets: [token, ca.pem, node.pem, node.key]

x-settings: &settings
  DSAMPLER_LISTEN: 0.0.0.0:7520
  DSAMPLER_JOIN: node1:7520,node2:7520,node3:7520
  DSAMPLER_STATE: postgres://postgres@postgres:5432/postgres
  PGPASSWORD: ${POSTGRES_PASSWORD:?Put it in deploy/.env}
  DSAMPLER_TOKEN_FILE: /run/secrets/token
  DSAMPLER_TLS_CA: /run/secrets/ca.pem
  DSAMPLER_TLS_CERT: /run/secrets/node.pem
  DSAMPLER_TLS_KEY: /run/secrets/node.key
  DSAMPLER_HTTPS_CERT: /run/secrets/node.pem
  DSAMPLER_HTTPS_KEY: /run/secrets/node.key

services:
  node1:
    <<: *node
    environment: { <<: *settings, DSAMPLER_ADVERTISE: "node1:7520" }
    ports: ["127.0.0.1:7421:7420"]
  node2:
    <<: *node
    environment: { <<: *settings, DSAMPLER_ADVERTISE: "node2:7520" }
    ports: ["127.0.0.1:7422:7420"]
  node3:
    <<: *node
    environment: { <<: *settings, DSAMPLER_ADVERTISE: "node3:7520" }
    ports: ["127.0.0.1:7423:7420"]
  postgres:
    image: postgres:15
    restart: unless-stopped
    environment:
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?Put it in deploy/.env}
    volumes: ["store:/var/lib/postgresql/data"]

secrets:
  token: { file: secrets/token }
  ca.pem: { file: secrets/ca.pem }
  node.pem: { file: secrets/node.pem }
  node.key: { file: secrets/node.key }

volumes:
  store: {}
