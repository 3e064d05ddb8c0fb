name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  check:
    runs-on: ubuntu-latest
    # .ci/run installs Debian's packages. Ubuntu's chromium package is a snap, which the extension suite is not made for.
    container:
      image: node:20-bookworm
      # The tests check that stopped processes are gone, which needs a first process that reaps them.
      options: --init
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v4
      # The container's user does not own the checkout, and the package check runs git in it.
      - run: git config --global --add safe.directory "$GITHUB_WORKSPACE"
      - run: .ci/run
