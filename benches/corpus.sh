#!/bin/sh
# Unpacks real input from Debian's packages into target/corpus/LANGUAGE. It needs no root, and installs nothing.
set -eu
project=$(cd "$(dirname "$0")/.." && pwd)
mkdir -p "$project/target/corpus/packages"
cd "$project/target/corpus"

unpack() {
    [ -d "packages/$1" ] || (cd packages && apt-get download "$1" && dpkg -x "$1"_*.deb "$1")
}

# Copies the files named on standard input into one folder.
gather() {
    rm -rf "$1.new" && mkdir "$1.new"
    while read -r file; do cp "$file" "$1.new/$(echo "${file#packages/*/usr/*/}" | tr / -)"; done
    mv "$1.new" "$1"
}

if [ ! -d lua ]; then
    unpack nmap-common
    find packages/nmap-common -name '*.lua' -o -name '*.nse' | gather lua
fi

# Preprocesses $2 into c11.new/$1.c with the flags after it, unless gcc refuses it. GNU C is defined away.
preprocess() {
    name=$1 source=$2
    shift 2
    set -- -std=c11 -w -x c -Ipackages/zlib1g-dev/usr/include "$@" "$source"
    gcc -fsyntax-only "$@" 2>/dev/null || { echo "gcc refuses $source, so it is left out" >&2; return 0; }
    gcc -E -P -U__GNUC__ -D'__attribute__(x)=' -D__extension__= -D__restrict=restrict -D__inline=inline \
        -D'__builtin_va_list=void *' -D'__builtin_va_arg(list, type)=(*(type *)(list))' \
        -D'__builtin_offsetof(type, member)=((unsigned long)&((type *)0)->member)' "$@" -o "c11.new/$name.c"
}

if [ ! -d c11 ]; then
    unpack zlib1g-dev
    unpack libstb-dev
    rm -rf c11.new && mkdir c11.new
    for file in packages/zlib1g-dev/usr/share/doc/zlib1g-dev/examples/*.c; do
        preprocess "zlib-$(basename "$file" .c)" "$file" -D_POSIX_C_SOURCE=200809L
    done
    for file in packages/libstb-dev/usr/include/stb/*.h; do
        library=$(basename "$file" .h)
        preprocess "$library" "$file" -D"$(echo "$library" | tr '[:lower:]' '[:upper:]')_IMPLEMENTATION" \
            -D_DEFAULT_SOURCE -DSTB_DEFINE -DSTBI_NO_SIMD -DSTBVOX_CONFIG_MODE=0 \
            -DSTBCC_GRID_COUNT_X_LOG2=10 -DSTBCC_GRID_COUNT_Y_LOG2=10
    done
    mv c11.new c11
fi

if [ ! -d json ]; then
    unpack iso-codes
    unpack python3-botocore
    {
        find packages/iso-codes -name 'iso_*.json'
        find packages/python3-botocore -path '*/botocore/data/a*' -name '*.json'
    } | gather json
fi

# The standard library of the python3 that is timed beside us, without its tests, some of which are wrong on purpose.
if [ ! -d python ]; then
    ln -sfn "$(python3 -c 'import sysconfig; print(sysconfig.get_path("stdlib"))')" python-library
    find python-library/ \( -name '*-packages' -o -name test -o -name tests \) -prune -o -name '*.py' -print |
        gather python
    rm python-library
fi

# This input is generated: random statements from the templates of the grammar's own check.
if [ ! -d sql ]; then
    rm -rf sql.new && mkdir sql.new
    python3 "$project/grammars/checks/sql_verdicts.py" --emit 20000 >sql.new/statements.sql
    mv sql.new sql
fi
