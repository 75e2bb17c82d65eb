#!/bin/sh
# Builds the no_std crates and the firmware for their real targets, runs the AVR firmware in
# glasswork-avr, and checks its pins, size and speed. docs/maintaining.md lists what to install.
set -eu
cd "$(dirname "$0")/.."
cross=$PWD/scripts/cross-cargo.sh

echo "== no_std crates for Cortex-M0"
"$cross" build --release --locked --target thumbv6m-none-eabi --all-features -p glasswork -p glasswork-model

echo "== format and clippy"
for manifest in firmware/*/Cargo.toml; do
    (cd "$(dirname "$manifest")" && cargo fmt --check && "$cross" clippy --release --locked -- -D warnings)
done

echo "== RP2040"
(cd firmware/rp2040 && "$cross" build --release --locked)

echo "== ATmega328P under simavr"
python3 scripts/avr/confirm.py
python3 scripts/avr/benchmark.py
