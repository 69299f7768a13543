name: ci
on: [push, pull_request, workflow_dispatch]
permissions:
  contents: read

jobs:
  # Debian 12, whose clang-format and clang-tidy the tree is held to.
  test:
    runs-on: ubuntu-latest
    container: debian:12
    strategy:
      matrix:
        script: [.ci/run, scripts/test-arm, scripts/test-wheel, scripts/test-pip]
    steps:
      - run: apt-get update && apt-get install -y git python3-venv
      - uses: actions/checkout@v4
      - run: git config --global --add safe.directory '*'
      - run: ${{ matrix.script }}

  # Set the repository variable GPU_RUNNER to the label of a runner with a card and a CUDA toolkit.
  gpu:
    if: vars.GPU_RUNNER != '' && github.event_name != 'pull_request'
    runs-on: ${{ vars.GPU_RUNNER }}
    env:
      ICX_REQUIRE_GPU: 1
    steps:
      - uses: actions/checkout@v4
      - run: scripts/test
      - run: build/icx-gpu selftest
      - run: |
          for tool in memcheck racecheck initcheck synccheck; do
            compute-sanitizer --tool $tool --error-exitcode 1 build/tests/gpu-tests
          done
      - run: bench/run
