#!/bin/sh
# Builds the no_std crates and the firmware for their real targets, runs the AVR firmware under
# simavr, and checks its pins, size and speed. docs/maintaining.md lists what to install.
#
# GLASSWORK names a built glasswork binary; without it, a debug one is built.
set -eu
cd "$(dirname "$0")/.."
root=$PWD
cross=$root/scripts/cross-cargo.sh

echo "== no_std crates for Cortex-M0"
"$cross" build --release --locked --target thumbv6m-none-eabi --all-features -p glasswork -p glasswork-model

echo "== format and clippy"
for project in firmware/*/; do
    (cd "$project" && cargo fmt --check && "$cross" clippy --release --locked -- -D warnings)
done

echo "== RP2040"
(cd firmware/rp2040 && "$cross" build --release --locked)

echo "== ATmega328P under simavr"
if [ -z "${GLASSWORK:-}" ]; then
    cargo build --locked -p glasswork-cli
    GLASSWORK=${CARGO_TARGET_DIR:-$root/target}/debug/glasswork
fi
python3 scripts/avr/confirm.py "$GLASSWORK"
python3 scripts/avr/benchmark.py
