# Keeps history in PostgreSQL, in place of the engine's embedded database:
#   HISTORY_PASSWORD=... docker compose -f docker-compose.yml -f docker-compose.postgres.yml up --build
services:
  postgres:
    image: postgres:17.6
    restart: unless-stopped
    environment:
      POSTGRES_USER: lowtide
      POSTGRES_DB: lowtide
      POSTGRES_PASSWORD: ${HISTORY_PASSWORD:?choose a password for the database}
    ports: ["127.0.0.1:5432:5432"]
    volumes: ["postgres:/var/lib/postgresql/data"]
    healthcheck:
      test: [CMD, pg_isready, -h, 127.0.0.1, -U, lowtide]
      interval: 5s

  # It does not wait for the database: history catches up.
  engine:
    environment:
      LOWTIDE_HISTORY_URL: jdbc:postgresql://postgres:5432/lowtide
      LOWTIDE_HISTORY_USERNAME: lowtide
      LOWTIDE_HISTORY_PASSWORD: ${HISTORY_PASSWORD:?choose a password for the database}

volumes:
  postgres:
