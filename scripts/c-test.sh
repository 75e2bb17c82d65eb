#!/bin/sh
# Builds the C library as a user's CMake project does, and runs its C and Arduino tests under the sanitizers.
# It needs cmake, make, and a C and a C++ compiler.
set -eu
cd "$(dirname "$0")/.."
target=${CARGO_TARGET_DIR:-$PWD/target}

cmake -S crates/glasswork-c/tests/c -B "$target/c-test" --log-level=WARNING \
    -DGLASSWORK_PROFILE=dev -DGLASSWORK_TARGET_DIR="$target" -DCMAKE_RULE_MESSAGES=OFF -DCMAKE_TARGET_MESSAGES=OFF
cmake --build "$target/c-test" --parallel "$(nproc)"
cd "$target/c-test"
ctest --output-on-failure --timeout 60
