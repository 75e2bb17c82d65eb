#!/bin/sh
# Runs cargo with a toolchain that can build `core` from source, for targets with no prebuilt one.
# That is the one on PATH if it has rust-src, and otherwise Debian's rustc-web.
set -eu

has_source() {
    [ -f "$("$1" --print sysroot 2>/dev/null)/lib/rustlib/src/rust/library/core/Cargo.toml" ]
}

if ! has_source rustc; then
    if ! has_source /usr/bin/rustc; then
        echo "Rust's source is missing: run 'rustup component add rust-src'," \
            "or install Debian's rustc-web, cargo-web and rust-web-src" >&2
        exit 2
    fi
    PATH=/usr/bin:$PATH
    export RUSTC=/usr/bin/rustc
fi

CARGO_TARGET_DIR=$(cd "$(dirname "$0")/.." && pwd)/target/firmware
export CARGO_TARGET_DIR CARGO_UNSTABLE_BUILD_STD=core RUSTC_BOOTSTRAP=1
exec cargo "$@"
