name: Newest dependencies

on:
  schedule:
    - cron: "17 4 * * 1"
  workflow_dispatch:

permissions:
  contents: read

jobs:
  test:
    runs-on: ubuntu-latest
    timeout-minutes: 90
    steps:
      - uses: actions/checkout@v6
      - uses: actions/setup-python@v6
        with:
          python-version: "3.14"
      - name: Lock the newest releases that pyproject.toml allows
        run: make .tools/bin/uv && .tools/bin/uv lock --upgrade
      - run: make book test-all
        env:
          MUTLIB_CHROMIUM: google-chrome
          MUTLIB_REQUIRE_BROWSER: "1"
