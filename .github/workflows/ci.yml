name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  linux:
    runs-on: ubuntu-latest
    strategy:
      matrix:
        node: [20, 24]
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: ${{ matrix.node }}
      # Ubuntu forbids the user namespaces in which the tests mount a disk that fills up.
      - run: sudo sysctl kernel.apparmor_restrict_unprivileged_userns=0
      - run: .ci/run

  mysql-and-new-postgres:
    runs-on: ubuntu-latest
    strategy:
      fail-fast: false
      matrix:
        mysql: ["8.4", "9"]
    env:
      DIFFDOG_TEST_MYSQL_URL: mysql://root@127.0.0.1:3306
      DIFFDOG_TEST_POSTGRES_URL: postgres://root@127.0.0.1:5432/postgres
    services:
      mysql:
        image: mysql:${{ matrix.mysql }}
        env:
          MYSQL_ALLOW_EMPTY_PASSWORD: "yes"
        ports: ["3306:3306"]
        options: --health-cmd "mysqladmin ping -h 127.0.0.1" --health-interval 5s --health-retries 30
      postgres:
        image: postgres:18
        env:
          POSTGRES_USER: root
          POSTGRES_HOST_AUTH_METHOD: trust
        ports: ["5432:5432"]
        options: --health-cmd "pg_isready -h 127.0.0.1" --health-interval 5s --health-retries 30
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 20
      # The runner's own are older than the servers, and pg_dump refuses a newer server.
      - name: Take each server's clients from its container
        run: |
          client() { printf '#!/bin/sh\nexec docker exec -i -e PGCLIENTENCODING -e PGTZ %s %s "$@"\n' "$2" "$1" | sudo tee "/usr/local/bin/$1"; }
          for name in mysql mysqldump; do client "$name" ${{ job.services.mysql.id }}; done
          for name in psql pg_dump; do client "$name" ${{ job.services.postgres.id }}; done
          sudo chmod +x /usr/local/bin/{mysql,mysqldump,psql,pg_dump}
      - run: npm ci
      - run: npm test -- test/core/db/ test/commands/db/ test/db-schema/ test/drivers/database/contract

  sql-server-and-oracle:
    runs-on: ubuntu-latest
    env:
      DIFFDOG_TEST_MSSQL_URL: mssql://sa:Testing-123@127.0.0.1:1433
      DIFFDOG_TEST_ORACLE_URL: oracle://system:Testing123@127.0.0.1:1521/FREEPDB1
    services:
      mssql:
        image: mcr.microsoft.com/mssql/server:2022-latest
        env:
          ACCEPT_EULA: Y
          MSSQL_SA_PASSWORD: Testing-123
        ports: ["1433:1433"]
        options: >-
          --health-cmd "/opt/mssql-tools18/bin/sqlcmd -C -U sa -P Testing-123 -Q 'SELECT 1'"
          --health-interval 10s --health-retries 30
      oracle:
        image: gvenzl/oracle-free:23-slim-faststart
        env:
          ORACLE_PASSWORD: Testing123
        ports: ["1521:1521"]
        options: --health-cmd healthcheck.sh --health-interval 10s --health-retries 60
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 20
      - name: Take each server's client from its container
        run: |
          client() { printf '#!/bin/sh\nexec docker exec -i -e NLS_LANG %s %s "$@"\n' "$2" "$3" | sudo tee "/usr/local/bin/$1"; }
          client sqlcmd ${{ job.services.mssql.id }} /opt/mssql-tools18/bin/sqlcmd
          client sqlplus ${{ job.services.oracle.id }} sqlplus
          sudo chmod +x /usr/local/bin/sqlcmd /usr/local/bin/sqlplus
      - run: npm ci
      - run: npm test -- test/drivers/database/engines --testNamePattern '(to|on|of) (mssql|oracle) '

  other-systems:
    strategy:
      fail-fast: false
      matrix:
        os: [windows-latest, macos-latest]
    runs-on: ${{ matrix.os }}
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 20
      - run: npm ci
      - run: npm test
