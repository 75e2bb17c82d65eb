#!/bin/bash
# Builds a tiny Linux with gpio-sim, which Debian's stock kernel lacks, as DIR/bzImage.
# Usage: build-kernel.sh DIR. Does nothing if DIR/bzImage was built from today's kernel.config.
set -euo pipefail
here=$(cd "$(dirname "$0")" && pwd)
mkdir -p "$1"
cd "$1"
if [ -f bzImage ] && cmp -s "$here/kernel.config" built.config; then exit 0; fi

if [ ! -d linux ]; then
    archive=$(printf '%s\n' /usr/src/linux-source-*.tar.xz | sort -V | tail -n 1)
    rm -rf unpacking && mkdir unpacking
    tar -xf "$archive" -C unpacking --strip-components=1
    mv unpacking linux
fi
cp "$here/kernel.config" wanted.config
cd linux
make -s ARCH=x86 tinyconfig >/dev/null
scripts/kconfig/merge_config.sh -m .config ../wanted.config >/dev/null
make -s ARCH=x86 olddefconfig
if missing=$(grep '^CONFIG' ../wanted.config | grep -vxFf .config); then
    echo "this kernel source refuses: $missing" >&2
    exit 1
fi
make -s ARCH=x86 -j"$(nproc)" bzImage
cp arch/x86/boot/bzImage ../bzImage
mv ../wanted.config ../built.config
