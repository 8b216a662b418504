#!/bin/sh
# Prints how many bytes the static library adds to the manual's minimal program, and exits with 1 if that is over the
# limit. The arguments are the library and a folder to work in.
set -eu
limit=68608
here=$(dirname "$0")
library=$1 out=$2

"$here/sample.sh" c >"$out/minimal.c"
printf '#include <stdio.h>\nint main(void) { return puts("") < 0; }\n' >"$out/empty.c"
for program in minimal empty; do
    ${CC:-cc} -O2 -s -I"$here/../include" "$out/$program.c" "$library" -Wl,--gc-sections -o "$out/$program"
done
[ "$(cd "$here/../../.." && "$out/minimal")" = "$("$here/sample.sh" text)" ]

loaded() {
    size -B "$out/$1" | awk 'NR == 2 { print $1 + $2 }'
}

code=$(($(loaded minimal) - $(loaded empty)))
file=$(($(wc -c <"$out/minimal") - $(wc -c <"$out/empty")))
echo "The C library adds $code bytes of code and data to the minimal program, and $file to its file."
if [ "$code" -gt $limit ] || [ "$file" -gt $limit ]; then
    echo "that is over the limit of $limit" >&2
    exit 1
fi
