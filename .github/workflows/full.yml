# Each night: all the slow checks, in shards, and the check of Windows. docs/testing.md says what they show.
name: Full

on:
  schedule:
    - cron: "17 2 * * *"
  workflow_dispatch:

permissions:
  contents: read

jobs:
  check:
    strategy:
      fail-fast: false
      matrix:
        command:
          - .ci/full 1/6
          - .ci/full 2/6
          - .ci/full 3/6
          - .ci/full 4/6
          - .ci/full 5/6
          - .ci/full 6/6
          - tests/toolchains/windows/check.sh
    uses: ./.github/workflows/check.yml
    with:
      command: ${{ matrix.command }}
