#!/bin/bash
# Usage: fuzz/run.sh SECONDS [TARGET...]
#
# Fuzzes the targets (all by default) for SECONDS each, as many at a time as there are processors.
# Needs a C++ compiler, for libFuzzer.
# The corpus, log and findings of each are under target/fuzz/runs/TARGET.
# To replay a finding: target/fuzz/release/TARGET FILE
set -euo pipefail
cd "$(dirname "$0")/.."

all=(lrg yacc mly sdf table recovery stream forest pattern)
seconds=${1:?usage: fuzz/run.sh SECONDS [TARGET...], where a target is one of: ${all[*]}}
shift
(($#)) || set -- "${all[@]}"

RUSTC_WRAPPER=$PWD/fuzz/instrument.sh cargo build --release --manifest-path fuzz/Cargo.toml --target-dir target/fuzz

fuzz() {
    local run=target/fuzz/runs/$1 length=1000
    case $1 in
    table) length=12000 ;;
    pattern) length=120 ;;
    # Each error starts a search, and a forest may be cubic, so long input is slow.
    recovery | forest) length=40 ;;
    esac
    local dictionary=fuzz/dictionaries/$1.dict
    [[ -f $dictionary ]] || dictionary=fuzz/dictionaries/recovery.dict
    target/fuzz/release/seed "$1" "$run/corpus"
    if target/fuzz/release/"$1" "$run/corpus" -dict="$dictionary" -artifact_prefix="$run/" \
        -max_total_time="$seconds" -max_len=$length -timeout=10 -rss_limit_mb=2048 2>"$run/log"; then
        echo "$1: $(tail -n 1 "$run/log")"
    else
        echo "$1: FAILED, see $run/log"
        return 1
    fi
}

export seconds
export -f fuzz
printf '%s\n' "$@" | xargs -P "$(nproc)" -I TARGET bash -c 'fuzz TARGET'
