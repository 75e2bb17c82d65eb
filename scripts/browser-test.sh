#!/usr/bin/env bash
# Type-checks the HTML report's script, and tests the report in Chromium.
# With --benchmark, measures how long large reports take to open instead.
#
# Needs Node.js 20 or later and Chromium, and GNU time for the benchmark.
# CHROMIUM and GLASSWORK name programs to use in place of `chromium` and a fresh build.
set -eu
cd "$(dirname "$0")/.."

case "${1-}" in
"") profile=dev folder=debug ;;
--benchmark) profile=release folder=release ;;
*) echo "usage: $0 [--benchmark]" >&2 && exit 2 ;;
esac

if ! CHROMIUM=$(command -v "${CHROMIUM:-chromium}"); then
    echo "error: Chromium was not found; install it, or set CHROMIUM to its path" >&2
    exit 2
fi
if [ -z "${GLASSWORK-}" ]; then
    cargo build --quiet --package glasswork-cli --profile "$profile"
    GLASSWORK=${CARGO_TARGET_DIR:-target}/$folder/glasswork
fi
GLASSWORK=$(realpath "$GLASSWORK")
export CHROMIUM GLASSWORK

cd browser
[ node_modules -nt package-lock.json ] || npm ci --no-audit --no-fund
if [ "$profile" = release ]; then
    exec node benchmark.js
fi
npx tsc
node --test --test-reporter=spec report.test.js
