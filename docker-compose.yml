# Needs a .env file with the secrets: see docs/operations.md.

x-environment: &environment
  DATABASE_URL: postgres://takadai_app:${TAKADAI_APP_DB_PASSWORD:?set it in .env}@db:5432/takadai
  REDIS_URL: redis://:${TAKADAI_REDIS_PASSWORD:?set it in .env}@redis:6379/0
  TAKADAI_SECRET_KEY: ${TAKADAI_SECRET_KEY:?set it in .env}
  TAKADAI_PUBLIC_URL: ${TAKADAI_PUBLIC_URL:-}
  TAKADAI_ALLOWED_HOSTS: ${TAKADAI_ALLOWED_HOSTS:-}
  TAKADAI_WEB_PROCESSES: ${TAKADAI_WEB_PROCESSES:-}
  TAKADAI_SESSION_IDLE_MINUTES: ${TAKADAI_SESSION_IDLE_MINUTES:-30}
  TAKADAI_TOKEN_REQUESTS_PER_MINUTE: ${TAKADAI_TOKEN_REQUESTS_PER_MINUTE:-6000}
  TAKADAI_LANGUAGE: ${TAKADAI_LANGUAGE:-}
  TAKADAI_LOG_LEVEL: ${TAKADAI_LOG_LEVEL:-INFO}
  TAKADAI_SMTP_HOST: ${TAKADAI_SMTP_HOST:-}
  TAKADAI_SMTP_PORT: ${TAKADAI_SMTP_PORT:-587}
  TAKADAI_SMTP_USER: ${TAKADAI_SMTP_USER:-}
  TAKADAI_SMTP_PASSWORD: ${TAKADAI_SMTP_PASSWORD:-}
  TAKADAI_SMTP_STARTTLS: ${TAKADAI_SMTP_STARTTLS:-1}
  TAKADAI_MAIL_FROM: ${TAKADAI_MAIL_FROM:-takadai@localhost}

x-application: &application
  image: takadai
  init: true
  restart: unless-stopped
  environment: *environment
  volumes:
    - files:/data
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  depends_on:
    prepare:
      condition: service_completed_successfully
    redis:
      condition: service_started

x-patient-check: &patient-check
  interval: 60s
  timeout: 30s
  start_period: 60s

services:
  # The only service that knows the owner's password. It migrates, grants, and exits.
  prepare:
    <<: *application
    build: .
    restart: "no"
    command: [prepare_database]
    environment:
      <<: *environment
      DATABASE_URL: postgres://takadai:${TAKADAI_OWNER_DB_PASSWORD:?set it in .env}@db:5432/takadai
      TAKADAI_APP_DB_PASSWORD: ${TAKADAI_APP_DB_PASSWORD:?set it in .env}
    depends_on:
      db:
        condition: service_healthy

  web:
    <<: *application
    command: [web, --host, 0.0.0.0, --port, "8000"]
    ports:
      - "127.0.0.1:8000:8000" # for a TLS proxy on the same host
    healthcheck:
      <<: *patient-check
      test:
        - CMD
        - python
        - -c
        - import urllib.request; urllib.request.urlopen("http://127.0.0.1:8000/healthz?only=database")

  worker:
    <<: *application
    command: [worker, --queue, bulk, --processes, "2"]
    healthcheck:
      <<: *patient-check
      test: [CMD, takadai, health, --here, bulk]

  quick-worker:
    <<: *application
    command: [worker, --queue, quick]
    healthcheck:
      <<: *patient-check
      test: [CMD, takadai, health, --here, quick]

  scheduler:
    <<: *application
    command: [scheduler]
    healthcheck:
      <<: *patient-check
      test: [CMD, takadai, health, --here, scheduler]

  db:
    image: postgis/postgis:15-3.4
    restart: unless-stopped
    command: [postgres, -c, jit=off, -c, parallel_setup_cost=10000, -c, shared_buffers=512MB, -c, work_mem=32MB, -c, max_wal_size=2GB]
    shm_size: 256mb
    environment:
      POSTGRES_USER: takadai
      POSTGRES_DB: takadai
      POSTGRES_PASSWORD: ${TAKADAI_OWNER_DB_PASSWORD:?set it in .env}
    volumes:
      - database:/var/lib/postgresql/data
    # Hides the image's script that adds extensions we do not use. Our migrations add PostGIS itself.
    tmpfs: [/docker-entrypoint-initdb.d]
    healthcheck:
      # Over TCP, because the server that runs during the first set-up listens only on its socket.
      test: [CMD, pg_isready, --host, 127.0.0.1, --username, takadai]
      interval: 5s
      retries: 30

  # It keeps nothing on disk: the database knows every job.
  redis:
    image: redis:7.2-alpine
    restart: unless-stopped
    user: redis
    command: [redis-server, --save, "", --requirepass, "${TAKADAI_REDIS_PASSWORD:?set it in .env}"]
    environment:
      REDISCLI_AUTH: ${TAKADAI_REDIS_PASSWORD:?set it in .env}
    healthcheck:
      test: [CMD-SHELL, redis-cli ping | grep -q PONG]
      interval: 10s

volumes:
  database:
  files:
