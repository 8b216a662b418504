#!/bin/sh
# Installs what `make release` built, or with `uninstall` removes it. The top Makefile runs this from the workspace's
# root, and sets PREFIX, DESTDIR, LRGEN_BINARY, LIBRARIES and SONAME.
set -eu
action=$1
here=$(dirname "$0")
version=$(sed -n 's/^version = "\(.*\)"/\1/p' Cargo.toml)
case $PREFIX in /*) ;; *) PREFIX=$PWD/$PREFIX ;; esac
root=$DESTDIR$PREFIX
draft=$(mktemp)
trap 'rm -f "$draft"' EXIT

# put MODE PATH COMMAND...: the file is what the command prints.
put() {
    mode=$1 file=$root/$2
    shift 2
    rm -f "$file"
    [ "$action" = install ] || return 0
    "$@" >"$draft"
    (umask 022 && mkdir -p "$(dirname "$file")")
    install -m "$mode" "$draft" "$file"
}

# put_link PATH TARGET
put_link() {
    rm -f "$root/$1"
    [ "$action" != install ] || ln -s "$2" "$root/$1"
}

# The loader searches /usr/lib anyway. Anywhere else, a program must know the way, or it might not start.
rpath='-Wl,-rpath,${libdir}'
[ "${PREFIX%/}" != /usr ] || rpath=

filled() {
    sed -e "s/@VERSION@/$version/" -e "s/@SONAME@/$SONAME/" -e "s/@RPATH@/$rpath/" "$here/$1"
}

package() {
    printf 'prefix=%s\n' "$PREFIX" | sed "s/[ #\"'\\\\]/\\\\&/g"
    filled "$1"
}

put 755 bin/lrgen cat "$LRGEN_BINARY"
put 644 share/man/man1/lrgen.1 "$LRGEN_BINARY" man
put 644 share/bash-completion/completions/lrgen "$LRGEN_BINARY" completions bash
put 644 share/fish/vendor_completions.d/lrgen.fish "$LRGEN_BINARY" completions fish
put 644 share/zsh/site-functions/_lrgen "$LRGEN_BINARY" completions zsh
put 644 include/lrrt.h cat "$here/../include/lrrt.h"
put 644 lib/liblrrt_c.a cat "$LIBRARIES/liblrrt_c.a"
put 755 "lib/liblrrt_c.so.$version" cat "$LIBRARIES/liblrrt_c.so"
put_link "lib/$SONAME" "liblrrt_c.so.$version"
put_link lib/liblrrt_c.so "$SONAME"
put 644 lib/pkgconfig/lrrt.pc package lrrt.pc
put 644 lib/pkgconfig/lrrt-static.pc package lrrt-static.pc
put 644 lib/cmake/lrrt/lrrt-config.cmake filled lrrt-config.cmake
put 644 lib/cmake/lrrt/lrrt-config-version.cmake filled lrrt-config-version.cmake
[ "$action" = install ] || rmdir "$root/lib/cmake/lrrt" 2>/dev/null || true
