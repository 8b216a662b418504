#!/bin/sh
# Prints how many bytes of code and data lrrt adds to a program. It needs `size`, from binutils.
# Exits with 1 if recognising adds more than its limit at opt-level 3, without default features or with them.
set -eu
least_limit=24576
default_limit=63488
here=$(dirname "$0")
target=${CARGO_TARGET_DIR:-$here/target}

# A program's text and data. Its file's length counts padding, and so does bss, where the linker rounds to a page.
bytes() {
    sections=$(size -B "$target/$1/$2") || exit
    echo "$sections" | awk 'NR == 2 { print $1 + $2 }'
}

# Builds with a profile and features, prints its row, and sets `recognize`.
measure() {
    "${CARGO:-cargo}" build --quiet --locked --manifest-path "$here/Cargo.toml" --target-dir "$target" --profile "$1" \
        --features "$3"
    for program in baseline recognize tree; do
        "$target/$1/$program" "$here/../../tables/lua.lrt" "$here/../../grammars/samples/queue.lua"
    done
    baseline=$(bytes "$1" baseline)
    recognize=$(($(bytes "$1" recognize) - baseline))
    tree=$(($(bytes "$1" tree) - baseline))
    printf '%-9s %-9s %9s %9s\n' "${3:-none}" "$2" "$recognize" "$tree"
}

check() {
    measure small s "$1"
    measure release 3 "$1"
    if [ "$recognize" -gt "$2" ]; then
        echo "recognising adds $recognize bytes at opt-level 3, over the limit of $2" >&2
        exit 1
    fi
}

printf '%-9s %-9s %9s %9s\n' features opt-level recognize tree
check "" "$least_limit"
check defaults "$default_limit"
