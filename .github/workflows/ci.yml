name: CI
on: [push, pull_request]
permissions:
  contents: read
jobs:
  check:
    runs-on: ubuntu-latest
    timeout-minutes: 90
    strategy:
      matrix:
        python: ["3.11", "3.13"]
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: ${{ matrix.python }}
      - run: .ci/install-coq
      - run: make lint
      - run: make verify
      - run: make formal ARGS=--replay
      - run: make fresh
      - run: make test
      - run: make mutants
      - run: make formal-mutants
      - run: make deep
