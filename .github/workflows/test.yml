name: Test

on:
  push:
    branches: [main]
  pull_request:
  workflow_call:

permissions:
  contents: read

jobs:
  checks:
    name: All checks on Terraform 1.11.4
    runs-on: ubuntu-latest
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v5
        with:
          persist-credentials: false
      - uses: actions/setup-go@v6
        with:
          go-version-file: go.mod
          cache-dependency-path: "**/go.sum" # This job also builds and caches the tools.
      - uses: hashicorp/setup-terraform@v3
        with:
          terraform_version: 1.11.4
          terraform_wrapper: false
      - uses: mamba-org/setup-micromamba@v2
      - run: bash .ci/run --one-cli

  cli:
    name: ${{ matrix.package }}
    runs-on: ubuntu-latest
    timeout-minutes: 60
    strategy:
      fail-fast: false
      matrix:
        include: # The same as in .ci/tools.sh.
          - { package: terraform=1.8.5, program: terraform }
          - { package: terraform=1.15.5, program: terraform }
          - { package: opentofu=1.11.5, program: tofu }
    steps:
      - uses: actions/checkout@v5
        with:
          persist-credentials: false
      - uses: actions/setup-go@v6
        with:
          go-version-file: go.mod
      - uses: mamba-org/setup-micromamba@v2
      - name: Install the CLI, and the oldest to exchange state with
        env:
          PACKAGE: ${{ matrix.package }}
          PROGRAM: ${{ matrix.program }}
        run: |
          source .ci/tools.sh
          tested=$(conda_tool "$PACKAGE" "$PROGRAM")
          older=$(conda_tool "${oldest_terraform:?}" terraform)
          printf 'TF_ACC_TERRAFORM_PATH=%s\nTF_ACC_OLDER_TERRAFORM_PATH=%s\n' "$tested" "$older" >>"$GITHUB_ENV"
      - run: make testcli demo
