# A region on one host. Copy deploy/muster.env to .env and fill it in; docs/deploying.md has the steps.
name: muster

x-muster: &muster
  build:
    context: .
    dockerfile: deploy/Dockerfile
  restart: unless-stopped
  init: true
  read_only: true
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  tmpfs: [/tmp]
  volumes: ["data:/var/lib/muster"]
  env_file: .env
  environment:
    DATABASE_URL: postgres://muster:${POSTGRES_PASSWORD:?Set it in .env}@postgres:5432/muster
    REDIS_URL: redis://:${REDIS_PASSWORD:?Set it in .env}@redis:6379/0
    MUSTER_SECRET_KEY: ${MUSTER_SECRET_KEY:?Set it in .env}
    MUSTER_URL: ${MUSTER_URL:?Set it in .env}
    MUSTER_HOSTS: ${MUSTER_HOSTS:?Set it in .env}
    MUSTER_PROXIES: 172.29.64.0/24
  # Only the database must be up. Muster runs without Redis, and finds it when it comes.
  depends_on:
    migrate: { condition: service_completed_successfully }

x-web: &web
  <<: *muster
  command: [muster, web, --host, 0.0.0.0, --port, "8000"]
  healthcheck:
    test: [CMD, python, -c, "import urllib.request as web; web.urlopen('http://127.0.0.1:8000/readyz', timeout=8)"]
    interval: 10s
    timeout: 10s
    start_period: 30s

x-pulse: &pulse
  test: [CMD-SHELL, "find /tmp/pulse -mmin -1 | grep -q ."]
  interval: 30s
  start_period: 30s

x-worker: &worker
  <<: *muster
  command: [muster, worker, --pulse, /tmp/pulse]
  healthcheck: *pulse

services:
  postgres:
    image: postgres:17
    restart: unless-stopped
    command: [postgres, -c, max_connections=200]
    environment:
      POSTGRES_USER: muster
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?Set it in .env}
    volumes: ["postgres:/var/lib/postgresql/data"]
    healthcheck:
      test: [CMD, pg_isready, --host, 127.0.0.1, --username, muster]
      interval: 5s
      retries: 12

  redis:
    image: redis:7
    restart: unless-stopped
    # It holds only nudges, so it keeps nothing on disk.
    command: [redis-server, --save, "", --requirepass, "${REDIS_PASSWORD:?Set it in .env}"]
    environment:
      REDISCLI_AUTH: ${REDIS_PASSWORD:?Set it in .env}
    healthcheck:
      test: [CMD-SHELL, "redis-cli ping | grep -q PONG"]
      interval: 10s

  migrate:
    <<: *muster
    command: [muster, migrate]
    restart: "no"
    depends_on:
      postgres: { condition: service_healthy }

  web1: *web
  web2: *web
  worker1: *worker
  worker2: *worker

  beat:
    <<: *muster
    command: [muster, beat, --pulse, /tmp/pulse]
    healthcheck: *pulse

  proxy:
    image: caddy:2
    restart: unless-stopped
    ports: ["80:80", "443:443"]
    environment:
      MUSTER_URL: ${MUSTER_URL:?Set it in .env}
      MUSTER_TLS: ${MUSTER_TLS:?Set it in .env}
      MUSTER_UPSTREAMS: web1:8000 web2:8000
    volumes:
      - ./deploy/Caddyfile:/etc/caddy/Caddyfile:ro
      - ./deploy/certificates:/certificates:ro
      - proxy:/data
    depends_on: [web1, web2]
    healthcheck:
      test: [CMD, nc, -z, 127.0.0.1, "443"]
      interval: 10s

networks:
  default:
    ipam:
      config: [{ subnet: 172.29.64.0/24 }]

volumes:
  data:
  postgres:
  proxy:
