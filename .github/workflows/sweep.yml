# Runs the exhaustive tests, which .ci/run only samples, once a week.
# This workflow has not yet been run on GitHub.
name: sweep

on:
  schedule:
    - cron: "17 3 * * 1"
  workflow_dispatch:

permissions:
  contents: read

jobs:
  sweep:
    runs-on: ubuntu-latest
    timeout-minutes: 90
    env:
      CHROMIUM: /usr/bin/google-chrome # which the runner already has
    steps:
      - uses: actions/checkout@v4
        with:
          fetch-depth: 0 # the tests take earlier releases from the history
      - uses: actions/setup-python@v5
        with:
          # The last is the one that `python` runs.
          python-version: |
            3.15
            3.11
      - run: bash .ci/sweep
