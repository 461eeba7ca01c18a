# A team server: PostgreSQL, the dashboard and two workers. Put the four variables in .env, as docs/team.md describes.
name: forecast-dashboard

x-database: &database
  Workspace__Postgres: Host=db;Database=forecasts;Username=forecasts;Password=${DATABASE_PASSWORD:?Choose a password of letters and digits}

x-product: &product
  build: .
  restart: unless-stopped
  depends_on:
    db:
      condition: service_healthy

services:
  db:
    image: postgres:17
    restart: unless-stopped
    environment:
      POSTGRES_DB: forecasts
      POSTGRES_USER: forecasts
      POSTGRES_PASSWORD: ${DATABASE_PASSWORD}
    volumes:
      - database:/var/lib/postgresql/data
    healthcheck:
      test: pg_isready --host 127.0.0.1 --username forecasts
      interval: 5s
      retries: 30

  dashboard:
    <<: *product
    environment:
      <<: *database
      Workspace__RunJobs: "false"
      SignIn__Authority: ${SIGN_IN_AUTHORITY:?Give the https address of your OpenID Connect provider}
      SignIn__ClientId: ${SIGN_IN_CLIENT_ID:?Give the client id from your provider}
      SignIn__ClientSecret: ${SIGN_IN_CLIENT_SECRET:-}
      ASPNETCORE_FORWARDEDHEADERS_ENABLED: "true"
    # For a proxy on this machine that ends TLS.
    ports:
      - 127.0.0.1:8080:8080
    volumes:
      - keys:/data

  worker:
    <<: *product
    command: worker
    environment: *database
    deploy:
      replicas: 2

volumes:
  database:
  keys:
