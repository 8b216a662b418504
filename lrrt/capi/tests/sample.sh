#!/bin/sh
# Prints the first block of docs/c.md that is in the given language.
exec awk -v opener="\`\`\`$1" '$0 == opener { inside = 1; next } inside && /^```/ { exit } inside' \
    "$(dirname "$0")/../../../docs/c.md"
