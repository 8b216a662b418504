#!/bin/sh
# Installs into empty folders, builds the manual's program in each way that the manual gives, and runs it.
# `make test-install` runs this from the workspace's root.
set -eu
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
sample=lrrt/capi/tests/sample.sh
prefix="$work/my prefix"
unset LD_LIBRARY_PATH

fail() {
    echo "$*" >&2
    exit 1
}

# runs PROGRAM LIBRARY: it prints what the manual says, and needs that shared library of lrrt's, or none.
runs() {
    [ "$("$1")" = "$($sample text)" ] || fail "$1 does not print what the manual says"
    needed=$(readelf -d "$1" | grep -o 'liblrrt_c[.a-z0-9]*' || echo none)
    [ "$needed" = "$2" ] || fail "$1 needs $needed, not $2"
}

# with_pkg_config PROGRAM ARGUMENTS...
with_pkg_config() {
    program=$work/$1
    shift
    flags=$(PKG_CONFIG_PATH=$prefix/lib/pkgconfig pkg-config --cflags --libs "$@")
    # Its answer escapes the space in the prefix.
    eval "cc \"\$work/main.c\" $flags -o \"\$program\""
}

# with_cmake TARGET PREFIX
with_cmake() {
    $sample cmake | sed "s/lrrt::lrrt)/lrrt::$1)/" >"$work/CMakeLists.txt"
    cmake -S "$work" -B "$work/cmake-$1" -DCMAKE_PREFIX_PATH="$2" >/dev/null
    cmake --build "$work/cmake-$1" >/dev/null
}

files() {
    (cd "$1" && find . ! -type d | sort)
}

$sample c >"$work/main.c"
$MAKE -s install PREFIX="$prefix" DESTDIR=
$MAKE -s install PREFIX=/usr DESTDIR="$work/stage"
[ "$(files "$prefix")" = "$(files "$work/stage/usr")" ] || fail "DESTDIR changes which files are installed"
grep -qx prefix=/usr "$work/stage/usr/lib/pkgconfig/lrrt.pc" || fail "lrrt.pc has the wrong prefix"

"$prefix/bin/lrgen" parse tables/calc.lrt grammars/samples/formula.calc >/dev/null
grep -q '^\.TH lrgen 1' "$prefix/share/man/man1/lrgen.1" || fail "the manual page is none"
bash -c '. "$1" && complete -p lrgen' - "$prefix/share/bash-completion/completions/lrgen" >/dev/null

with_pkg_config shared lrrt
runs "$work/shared" liblrrt_c.so.0
with_pkg_config static lrrt-static
runs "$work/static" none
with_cmake lrrt "$prefix"
runs "$work/cmake-lrrt/main" liblrrt_c.so.0
# The CMake package can be moved, so it also works where it is staged.
with_cmake static "$work/stage/usr"
runs "$work/cmake-static/main" none

$MAKE -s uninstall PREFIX="$prefix" DESTDIR=
$MAKE -s uninstall PREFIX=/usr DESTDIR="$work/stage"
[ -z "$(files "$prefix")$(files "$work/stage")" ] || fail "make uninstall leaves files"
echo "the installed library links and runs in 4 ways"
