# Two web replicas and two workers on one Docker host; see docs/jobs.md.
#   WINDH2_PASSWORD=... REDIS_PASSWORD=$(openssl rand -hex 24) docker compose up --build
name: windh2

x-windh2: &windh2
  build: .
  restart: unless-stopped
  volumes:
    - data:/data
  depends_on:
    redis:
      condition: service_healthy

x-broker: &broker
  WINDH2_BROKER: redis://:${REDIS_PASSWORD:?Set REDIS_PASSWORD to random letters and digits}@redis:6379/0

services:
  web:
    <<: *windh2
    environment:
      <<: *broker
      WINDH2_PASSWORD: ${WINDH2_PASSWORD:?Set WINDH2_PASSWORD to the password for signing in}
      WINDH2_PREFIX: ${WINDH2_PREFIX:-}
      WINDH2_PROXIES: ${WINDH2_PROXIES:-}
      WINDH2_JOBS: ${WINDH2_JOBS:-4}
    ports:
      - 127.0.0.1:8050-8051:8050 # one for each replica
    deploy:
      replicas: 2

  worker:
    <<: *windh2
    command: [windh2-worker, --slots, "2"]
    environment: *broker
    healthcheck:
      disable: true # the image's check is the web server's
    deploy:
      replicas: 2

  # Not published: results are unpickled from it. It holds nothing that cannot be computed again.
  redis:
    image: redis:7-alpine
    restart: unless-stopped
    environment:
      REDISCLI_AUTH: ${REDIS_PASSWORD}
    command: [redis-server, --requirepass, "${REDIS_PASSWORD}", --save, "", --maxmemory, 2gb, --maxmemory-policy, volatile-lru]
    healthcheck:
      test: [CMD, redis-cli, ping]
      interval: 5s

volumes:
  data:
