# Runs every check. GitHub sets CI=true, so a stage that tests/run has to skip is a failure.
name: Test

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

concurrency:
  group: test-${{ github.ref }}
  cancel-in-progress: true

env:
  # The oldest supported Rust. A fixed version also keeps new clippy lints from failing old code.
  RUSTUP_TOOLCHAIN: "1.95"
  CARGO_INCREMENTAL: "0"

jobs:
  test:
    runs-on: ubuntu-24.04
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v4
        with:
          # The compat stage takes the released sources from the history.
          fetch-depth: 0
      - id: node
        uses: actions/setup-node@v4
        with:
          node-version: 20
          cache: npm
          cache-dependency-path: editors/vscode/package-lock.json
      - run: rustup toolchain install "$RUSTUP_TOOLCHAIN" --profile minimal --component clippy,rustfmt --no-self-update
      # tests/scripts/provide uses apt only as root. The runner comes with Chromium.
      - run: sudo apt-get update && sudo apt-get install -y --no-install-recommends bison elpa-eglot emacs-nox fonts-dejavu-core python3-venv
      - uses: actions/cache@v4
        with:
          path: |
            ~/.cargo/registry
            target
          key: cargo-${{ env.RUSTUP_TOOLCHAIN }}-${{ hashFiles('Cargo.lock') }}
          restore-keys: cargo-${{ env.RUSTUP_TOOLCHAIN }}-
      - uses: actions/cache@v4
        with:
          path: .cache
          # code-server's native modules are compiled for one version of Node.
          key: tools-ubuntu-24.04-${{ steps.node.outputs.node-version }}-${{ hashFiles('tests/scripts/provide') }}
      - run: tests/run
