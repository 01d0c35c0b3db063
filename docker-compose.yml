# Settings come from the environment or from a .env file beside this one; docs/server.md lists them.
services:
  web:
    build: .
    command: ["weighpoint", "serve", "--host", "0.0.0.0", "--port", "8000", "--workers", "4", "--no-worker"]
    restart: unless-stopped
    depends_on:
      database:
        condition: service_healthy
    ports:
      - "${WEIGHPOINT_BIND:-127.0.0.1:8000}:8000"
    environment: &settings
      DATABASE_URL: postgres://weighpoint@%2Fvar%2Frun%2Fpostgresql/weighpoint
      WEIGHPOINT_URL: ${WEIGHPOINT_URL:-http://localhost:8000}
      WEIGHPOINT_ALLOWED_HOSTS:
      WEIGHPOINT_SECRET_KEY:
      WEIGHPOINT_TIME_ZONE:
      WEIGHPOINT_SMTP_HOST:
      WEIGHPOINT_SMTP_PORT:
      WEIGHPOINT_SMTP_USER:
      WEIGHPOINT_SMTP_PASSWORD:
      WEIGHPOINT_SMTP_SECURITY:
      WEIGHPOINT_MAIL_FROM:
    volumes:
      - data:/data
      - socket:/var/run/postgresql

  # For more, run: docker compose up -d --scale worker=2
  worker:
    build: .
    command: ["weighpoint", "worker"]
    restart: unless-stopped
    init: true
    depends_on:
      web:
        condition: service_healthy
    healthcheck:
      disable: true
    environment: *settings
    volumes:
      - data:/data
      - socket:/var/run/postgresql

  # It has no network and is reached only through the shared socket, so there is no password to keep.
  database:
    image: postgres:15
    restart: unless-stopped
    network_mode: none
    shm_size: 256mb  # Docker's 64 MB is too little for parallel queries
    environment:
      POSTGRES_USER: weighpoint
      POSTGRES_HOST_AUTH_METHOD: trust
    volumes:
      - database:/var/lib/postgresql/data
      - socket:/var/run/postgresql
    healthcheck:
      # Over loopback, because the server that sets up a new volume answers on the socket too early.
      test: ["CMD", "pg_isready", "--host", "127.0.0.1", "--username", "weighpoint"]
      interval: 5s
      timeout: 5s
      retries: 20

volumes:
  data:
  database:
  socket:
