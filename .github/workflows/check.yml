# Runs one of the project's own scripts on Debian 12, with micromamba for the pinned toolchain.
name: Check

on:
  workflow_call:
    inputs:
      command: { type: string, required: true }
      book: { type: boolean, default: false }

jobs:
  check:
    runs-on: ubuntu-latest
    timeout-minutes: 120
    container:
      image: debian:12
      # The checks make namespaces, for the sandbox and for new roots. --init reaps what they kill.
      options: --privileged --init
    env:
      LANG: C.UTF-8
      CCACHE_DIR: /var/cache/ccache
    steps:
      - run: apt-get update && apt-get install --yes --no-install-recommends ca-certificates git zstd
      - uses: actions/checkout@v4
        with:
          persist-credentials: false
      - run: git config --global --add safe.directory "$GITHUB_WORKSPACE"
      - uses: mamba-org/setup-micromamba@v2
        with:
          micromamba-binary-path: /usr/local/bin/micromamba
          init-shell: none
      - uses: actions/cache@v4
        with:
          path: /var/cache/ccache
          key: ccache-${{ hashFiles('environment.yml') }}-${{ github.sha }}
          restore-keys: ccache-${{ hashFiles('environment.yml') }}-
      - run: ${{ inputs.command }}
      - if: inputs.book
        run: ./vksteps book --output build/site
      - if: inputs.book
        uses: actions/upload-pages-artifact@v3
        with:
          path: build/site
