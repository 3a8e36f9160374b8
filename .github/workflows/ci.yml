name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

concurrency:
  group: ${{ github.workflow }}-${{ github.ref }}
  cancel-in-progress: true

jobs:
  ci:
    runs-on: ubuntu-24.04
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v4
      - name: Install the oldest supported Rust
        run: |
          version=$(sed -n 's/^rust-version = "\(.*\)"/\1/p' Cargo.toml)
          rustup toolchain install "$version" --profile minimal --component clippy,rustfmt
          rustup default "$version"
      - uses: Swatinem/rust-cache@v2
      - run: .ci/run
      - name: Keep the pictures of failed goldens
        if: failure()
        uses: actions/upload-artifact@v4
        with:
          name: goldens
          path: target/tmp/goldens
          if-no-files-found: ignore

  # What differs between systems is how an emulator is started, ended and quoted.
  other-systems:
    strategy:
      fail-fast: false
      matrix:
        os: [windows-2025, macos-15]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 45
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v4
      - name: Install the oldest supported Rust
        run: |
          version=$(sed -n 's/^rust-version = "\([0-9.]*\)".*/\1/p' Cargo.toml)
          rustup toolchain install "$version" --profile minimal
          rustup default "$version"
      - uses: Swatinem/rust-cache@v2
      - run: cargo test --locked -p glyphsynth-files -p glyphsynth-ps2-elf -p glyphsynth-play
      - run: cargo build --locked -p glyphsynth -p glyphsynth-play --bins --examples
      - name: Check an emulator by each route
        run: |
          cd target/debug
          ./glyphsynth check --emulator './glyphsynth simulate {dump} -o {png}' --shard 1/3
          ./glyphsynth check --emulator 'examples/gif_player {gif} {vram}' --shard 2/3
          ./glyphsynth check --emulator 'examples/elf_player {elf}' --shard 3/3
