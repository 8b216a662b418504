#!/bin/sh
# Takes the released runtime and its tables out of git, into target/released, as the crate `lrrt-released`.
set -eu
release=693c8ef
cd "$(dirname "$0")/.."
[ ! -d target/released/tables ] || exit 0

new=target/released.new
rm -rf "$new" && mkdir -p "$new/lrrt"
if git cat-file -e "$release^{commit}" 2>/dev/null; then
    git archive "$release" lrrt/src tables | tar -xm -C "$new"
else
    echo "This copy lacks commit $release, so the benchmarks leave out the released runtime." >&2
    echo "In a shallow clone, \`git fetch --unshallow\` brings it." >&2
    # Cargo still needs the crate. With no tables beside it, this stand-in is never timed.
    cp -R lrrt/src "$new/lrrt"
fi

cat >"$new/lrrt/Cargo.toml" <<'END'
[package]
name = "lrrt-released"
version = "0.1.0"
edition = "2024"

[features]
default = ["mmap", "recovery"]
mmap = ["dep:memmap2"]
recovery = []

[dependencies]
memmap2 = { version = "0.9.11", optional = true }

[lints.rust]
warnings = "allow"
END
# `cargo fmt --all` follows dependencies on paths.
echo 'disable_all_formatting = true' >"$new/lrrt/rustfmt.toml"
rm -rf target/released && mv "$new" target/released
