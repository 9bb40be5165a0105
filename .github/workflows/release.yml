# Makes the packages. A tag such as v0.1.0 also puts them in a draft release.
name: Release

on:
  push:
    tags: ["v*"]
  workflow_dispatch:

permissions:
  contents: read

jobs:
  debian:
    strategy:
      matrix:
        package: [deb, windows, soundfont]
    runs-on: ubuntu-24.04
    # The oldest system that the .deb suits, and the one that has the Windows toolchain.
    container: debian:12
    steps:
      - run: apt-get update && apt-get install -y --no-install-recommends git ca-certificates
      - uses: actions/checkout@v4
      - run: git config --global --add safe.directory "$GITHUB_WORKSPACE"
      - run: scripts/package ${{ matrix.package }}
      - uses: actions/upload-artifact@v4
        with:
          name: ${{ matrix.package }}
          path: target/packages/
          if-no-files-found: error

  macos:
    needs: debian
    strategy:
      matrix:
        runner: [macos-15, macos-15-intel]
    runs-on: ${{ matrix.runner }}
    steps:
      - uses: actions/checkout@v4
      - uses: actions/download-artifact@v4
        with:
          name: soundfont
          path: target/packages
      - run: scripts/package macos
      - uses: actions/upload-artifact@v4
        with:
          name: ${{ matrix.runner }}
          path: target/packages/*.dmg
          if-no-files-found: error

  release:
    if: github.ref_type == 'tag'
    needs: [debian, macos]
    runs-on: ubuntu-24.04
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v4
        with:
          merge-multiple: true
      - run: sha256sum plainsong* >SHA256SUMS
      - run: gh release create "$GITHUB_REF_NAME" --draft --title "Plainsong ${GITHUB_REF_NAME#v}" --notes "" plainsong* SHA256SUMS
        env:
          GH_TOKEN: ${{ github.token }}
          GH_REPO: ${{ github.repository }}
