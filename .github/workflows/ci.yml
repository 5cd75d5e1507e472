name: CI
on: [push, pull_request]
permissions:
  contents: read
jobs:
  check:
    runs-on: ubuntu-latest
    container: debian:12 # whose Coq and Python are the ones that the project is developed with
    timeout-minutes: 90
    steps:
      - run: >-
          apt-get update && apt-get install -y --no-install-recommends
          ca-certificates git make python3 python3-venv
      - uses: actions/checkout@v4
      - run: git config --global --add safe.directory "$GITHUB_WORKSPACE"
      - run: .ci/run
  python:
    runs-on: ubuntu-latest
    timeout-minutes: 45
    strategy:
      fail-fast: false
      matrix:
        version: ["3.11", "3.15"] # the oldest and the newest that the Makefile takes
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: ${{ matrix.version }}
      - run: make verify test PYTHON=python${{ matrix.version }}
