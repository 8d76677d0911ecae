# Runs the linters and the tests. `.ci/run` and `.ci/release` do more.
name: Checks

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

env:
  DIAMETRAL_WERROR: "ON"

jobs:
  lint:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-python@v6
        with:
          python-version: "3.11"
      - run: make lint docs

  test:
    strategy:
      fail-fast: false
      matrix:
        python: ["3.11", "3.13"]
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-python@v6
        with:
          python-version: ${{ matrix.python }}
      - name: Install the programs that some tests need
        run: |
          sudo apt-get update
          sudo apt-get install --yes --no-install-recommends fonts-wqy-microhei graphviz lmodern nauty poppler-utils \
            texlive-latex-extra texlive-pictures tree
      - run: make test
