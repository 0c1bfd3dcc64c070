# Runs the project's own scripts, and publishes the book from main. docs/testing.md says what they check.
name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  check:
    strategy:
      fail-fast: false
      matrix:
        script: [.ci/run, tests/toolchains/windows/check.sh]
    runs-on: ubuntu-latest
    timeout-minutes: 90
    container:
      image: debian:12
      # The checks make namespaces, for the sandbox and for a Debian 13 root. --init reaps what they kill.
      options: --privileged --init
    env:
      LANG: C.UTF-8
    steps:
      - run: apt-get update && apt-get install --yes --no-install-recommends ca-certificates git
      - uses: actions/checkout@v4
        with:
          persist-credentials: false
      - run: git config --global --add safe.directory "$GITHUB_WORKSPACE"
      - run: ${{ matrix.script }}
      - if: matrix.script == '.ci/run'
        run: ./vksteps book --output build/site
      - if: matrix.script == '.ci/run'
        uses: actions/upload-pages-artifact@v3
        with:
          path: build/site

  publish:
    needs: check
    if: github.event_name == 'push'
    runs-on: ubuntu-latest
    concurrency: pages
    permissions:
      pages: write
      id-token: write
    environment:
      name: github-pages
      url: ${{ steps.deployment.outputs.page_url }}
    steps:
      - id: deployment
        uses: actions/deploy-pages@v4
