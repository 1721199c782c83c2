# Makes the executable on each system, tries it there, and attaches it to the release of a version's
# tag. Started by hand, it stops short of the release.
name: Release

on:
  push:
    tags: ["v*"]
  workflow_dispatch:

permissions:
  contents: read

defaults:
  run:
    shell: bash

jobs:
  check:
    runs-on: ubuntu-24.04
    steps:
      - uses: actions/checkout@v4
      - name: The tag is the program's version
        if: github.ref_type == 'tag'
        run: test "$GITHUB_REF_NAME" = "v$(node -p 'require("./package.json").version')"
      - run: .ci/run

  executable:
    strategy:
      fail-fast: false
      matrix:
        include:
          - { runner: ubuntu-24.04, system: linux-x64, file: pic18 }
          - { runner: ubuntu-24.04-arm, system: linux-arm64, file: pic18 }
          - { runner: macos-15, system: macos-arm64, file: pic18 }
          - { runner: macos-15-intel, system: macos-x64, file: pic18 }
          - { runner: windows-2025, system: windows-x64, file: pic18.exe }
    runs-on: ${{ matrix.runner }}
    steps:
      - uses: actions/checkout@v4
      - uses: denoland/setup-deno@v2
        with:
          deno-version: 2.9.6
      - run: deno task compile
      - run: deno task smoke-test dist/${{ matrix.file }}
      - run: tar -czf pic18-${{ matrix.system }}.tar.gz LICENSE -C dist ${{ matrix.file }}
      - uses: actions/upload-artifact@v4
        with:
          name: ${{ matrix.system }}
          path: pic18-${{ matrix.system }}.tar.gz

  release:
    if: github.ref_type == 'tag'
    needs: [check, executable]
    runs-on: ubuntu-24.04
    permissions:
      contents: write
    steps:
      - uses: actions/checkout@v4
      - uses: actions/download-artifact@v4
        with:
          path: dist
          merge-multiple: true
      - run: npm pack --pack-destination dist
      - run: sha256sum -- * > SHA256SUMS
        working-directory: dist
      - run: gh release create "$GITHUB_REF_NAME" dist/* --generate-notes --verify-tag
        env:
          GH_TOKEN: ${{ github.token }}
