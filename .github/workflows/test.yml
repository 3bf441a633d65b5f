name: Test

on: [push, pull_request]

permissions:
  contents: read

jobs:
  figures:
    runs-on: ubuntu-latest
    timeout-minutes: 15
    steps:
      - uses: actions/checkout@v6
      - uses: actions/setup-python@v6
        with:
          python-version: "3.12"
      - run: make check # which writes its table to the job's summary
      - name: Upload each figure that changed, before and after
        if: failure()
        uses: actions/upload-artifact@v4
        with:
          name: changed-figures
          path: _build/changed
          if-no-files-found: ignore

  test:
    runs-on: ubuntu-latest
    timeout-minutes: 90
    strategy:
      fail-fast: false
      matrix:
        python: ["3.11", "3.12", "3.13", "3.14"]
    steps:
      - uses: actions/checkout@v6
      - uses: actions/setup-python@v6
        with:
          python-version: ${{ matrix.python }}
      - run: bash .ci/run
        env:
          MUTLIB_CHROMIUM: google-chrome
