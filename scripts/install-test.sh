#!/usr/bin/env bash
# Installs Glasswork as users will, outside the checkout, with its minimum Rust version:
# the tool from the packaged crates and from a git URL, and the libraries into a new crate that runs
# the README's example. The git install takes the last commit.
set -euo pipefail
cd "$(dirname "$0")/.."
checkout=$PWD

field() { sed -n "s/^$1 = \"\(.*\)\"/\1/p" Cargo.toml | head -n 1; }
version=$(field version)
minimum=$(field rust-version)

if ! rustc --version | grep -q "^rustc $minimum\."; then
    RUSTUP_TOOLCHAIN=$(rustup toolchain list | grep -o "^${minimum}[.-][^ ]*" | head -n 1) || {
        echo "Rust $minimum is needed: rustup toolchain install $minimum" >&2
        exit 1
    }
    export RUSTUP_TOOLCHAIN
fi
rustc --version

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
export CARGO_TARGET_DIR=$work/target

cargo package --quiet --workspace --locked --allow-dirty

# Until the crates are published, the unpacked packages stand in for the registry's.
mkdir "$work/packages" "$work/.cargo"
echo '[patch.crates-io]' > "$work/.cargo/config.toml"
for crate in glasswork glasswork-model glasswork-capture glasswork-lab glasswork-c glasswork-cli; do
    tar -xzf "$CARGO_TARGET_DIR/package/$crate-$version.crate" -C "$work/packages"
    for file in README.md LICENSE-MIT LICENSE-APACHE; do
        test -s "$work/packages/$crate-$version/$file"
    done
    [[ $crate = glasswork-c || $crate = glasswork-cli ]] || echo "$crate.path = \"$work/packages/$crate-$version\"" >> "$work/.cargo/config.toml"
done
test -s "$work/packages/glasswork-c-$version/include/glasswork.h"

try_tool() {
    "$1/bin/glasswork" show 12:34 --panel x96-max --record "$1/bus.vcd" > /dev/null
    "$1/bin/glasswork" decode "$1/bus.vcd" --panel x96-max --json | grep -q '"text":"12:34"'
    "$1/bin/glasswork" completions bash | grep -c decode > /dev/null
    "$1/bin/glasswork" man --dir "$1/man"
    test -s "$1/man/glasswork-show.1"
    echo "The tool in $1 runs."
}

cd "$work"
cargo install --quiet --debug --path "packages/glasswork-cli-$version" --root "$work/from-packages"
try_tool "$work/from-packages"

cargo new --quiet --lib --vcs none consumer
cd consumer
cat >> Cargo.toml << TOML
glasswork = "$version"
embedded-hal = "1"

[dev-dependencies]
glasswork-lab = "$version"
TOML
awk '/^```/ { inside = ($0 ~ /^```rust/); next } inside' "$checkout/README.md" > src/lib.rs
cargo test --quiet --lib 2>&1 | tee "$work/consumer.log"
grep -q 'test result: ok. [1-9]' "$work/consumer.log"

rm "$work/.cargo/config.toml"
cd "$work"
cargo install --quiet --debug --locked --git "file://$checkout" glasswork-cli --root "$work/from-git"
try_tool "$work/from-git"
