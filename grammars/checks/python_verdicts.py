#!/usr/bin/env python3
"""Compare the verdicts of tables/python.lrt and `ast.parse` on the standard library and on damaged copies of it.

Every difference is printed. The exit status is 1 if the table refuses a UTF-8 file that `ast.parse` accepts, if the
header of python.lrg does not list a difference, or if fewer than 99% of the verdicts on damaged copies agree.
"""

import argparse
import ast
import contextlib
import difflib
import keyword
import platform
import random
import re
import subprocess
import sys
import sysconfig
import tempfile
import warnings
from collections import Counter
from collections.abc import Iterator
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
LEAST_AGREEMENT = 0.99
BATCH = 200

# Near enough to Python's tokens, and the same in every version. Comments are matched only to be passed over.
TOKEN = re.compile(
    r"""(?sx) \#[^\n]*
    | ( [bfruBFRU]{0,2} (?: "{3} (?:\\.|[^\\])*? "{3} | '{3} (?:\\.|[^\\])*? '{3}
                          | " (?:\\.|[^\\"\n])* " | ' (?:\\.|[^\\'\n])* ' )
      | \d[\w.]* | \w+ | \.\.\. | -> | (?:\*\*|//|<<|>>|[-+*/%@&|^<>=!:])=? | \S )"""
)
MARKS = [*"()[]{},:;.=*-+<@~|", "**", "==", ":=", "+=", "->", "...", "a", "1", "'s'", "b's'", "f'{a}'"]
WORDS = [*keyword.kwlist, "match", "case", "type", "_"]
CHARACTERS = "()[]{},:;.=*-!#\\\"'_0179befjrx \t\n\f$?é€"

# The kinds in the header of python.lrg that only the grammar accepts, by what `ast.parse` says of them.
LISTED = {
    "a target": r"cannot (assign to|delete)|Maybe you meant '==' or ':='|illegal (target|expression)|single target",
    "a wildcard": r"cannot use '_' as a target",
    "a name or a limit": r"unknown Unicode character name|encoding|too many (nested|levels)|Exceeds the limit",
    "an f-string": r"f-string",
}


def library(folder: Path) -> dict[Path, str]:
    """Return the text of each UTF-8 file, with its line ends as they are."""
    texts = {}
    for path in sorted(folder.rglob("*.py")):
        if not any(part.endswith("-packages") for part in path.relative_to(folder).parts):
            with contextlib.suppress(UnicodeDecodeError, FileNotFoundError):
                texts[path] = path.read_bytes().decode()
    return texts


def ast_error(text: str) -> str:
    """Return why `ast.parse` refuses the text, or ""."""
    try:
        with warnings.catch_warnings(action="ignore"):
            ast.parse(text.encode(), feature_version=(3, 12))
    except (SyntaxError, ValueError, MemoryError, RecursionError) as error:
        return str(error) or type(error).__name__
    return ""


def lrgen_errors(lrgen: str, texts: list[str]) -> Iterator[str]:
    """Yield why the table refuses each text, or ""."""
    for first in range(0, len(texts), BATCH):
        with tempfile.TemporaryDirectory() as folder:
            paths = []
            for number, text in enumerate(texts[first : first + BATCH]):
                paths.append(Path(folder, f"{number}.py"))
                paths[-1].write_bytes(text.encode())
            command = [lrgen, "parse", str(ROOT / "tables/python.lrt"), "--format", "none", *map(str, paths)]
            run = subprocess.run(command, capture_output=True, encoding="utf-8", errors="replace", check=False)
        reports = re.findall(r"(?m)^error: (.*)\n *--> (.*):(\d+):\d+$", run.stderr)
        if run.returncode != bool(reports) or len(reports) != len(re.findall(r"(?m)^error: ", run.stderr)):
            sys.exit(f"lrgen ended with status {run.returncode}:\n{run.stderr[-500:]}")
        errors = {Path(path): f"{message} (line {line})" for message, path, line in reports}
        yield from (errors.get(path, "") for path in paths)


def damage_token(text: str, rng: random.Random) -> str:
    spans = [match.span() for match in TOKEN.finditer(text) if match[1]]
    if len(spans) < 2:
        return text
    at = rng.randrange(len(spans) - 1)
    (start, end), (next_start, next_end) = spans[at : at + 2]
    new = rng.choice([rng.choice(MARKS), rng.choice(WORDS), text[slice(*rng.choice(spans))]])
    this, gap, following = text[start:end], text[end:next_start], text[next_start:next_end]
    deleted, inserted = gap + following, f"{new} {this}{gap}{following}"
    replaced, swapped = new + gap + following, following + gap + this
    return text[:start] + rng.choice([deleted, inserted, replaced, swapped]) + text[next_end:]


def damage_character(text: str, rng: random.Random) -> str:
    at = rng.randrange(len(text))
    pair, new = text[at : at + 2], rng.choice(CHARACTERS)
    return text[:at] + rng.choice([pair[1:], new + pair, new + pair[1:], pair[::-1]]) + text[at + 2 :]


def damage_line(text: str, rng: random.Random) -> str:
    lines = text.split("\n")
    at = rng.choice([number for number, line in enumerate(lines) if line.strip()])
    line = lines[at]
    indented = rng.choice([" ", "    ", "\t"]) + line
    dedented = rng.choice([line.removeprefix(" "), line.removeprefix("    "), line.replace(" " * 8, "\t", 1)])
    lines[at : at + 1] = rng.choice([[], [indented], [dedented]])
    return "\n".join(lines)


def damage(text: str, rng: random.Random) -> str:
    while True:
        damaged = rng.choice([damage_token, damage_token, damage_character, damage_line])(text, rng)
        if damaged != text:
            return damaged


def listed_kind(theirs: str) -> str | None:
    return next((kind for kind, pattern in LISTED.items() if re.search(pattern, theirs)), None)


def check_library(lrgen: str, valid: dict[Path, str]) -> bool:
    refused = [(path, error) for path, error in zip(valid, lrgen_errors(lrgen, list(valid.values()))) if error]
    for path, error in refused:
        print(f"difference: only ast.parse accepts {path}\n  {error}")
    print(f"Python {platform.python_version()}: {len(valid) - len(refused)} of {len(valid)} valid files accepted")
    return not refused


def check_damaged(lrgen: str, valid: dict[Path, str], seed: int, count: int) -> bool:
    rng = random.Random(seed)
    paths = rng.choices([path for path, text in valid.items() if text.strip()], k=count)
    copies = [damage(valid[path], rng) for path in paths]
    counts: Counter[str] = Counter()
    for path, copy, ours in zip(paths, copies, lrgen_errors(lrgen, copies)):
        theirs = ast_error(copy)
        if bool(ours) == bool(theirs):
            counts["both reject" if ours else "both accept"] += 1
            continue
        kind = listed_kind(theirs)
        counts["listed differences" if kind else "differences"] += 1
        title = f"listed difference, {kind}" if kind else "difference"
        print(f"{title}: only {'ast.parse' if ours else 'lrgen'} accepts a copy of {path}\n  {ours or theirs}")
        for line in list(difflib.unified_diff(valid[path].split("\n"), copy.split("\n"), n=0, lineterm=""))[2:]:
            print(f"  {line}")
    agreement = (counts["both accept"] + counts["both reject"]) / count
    kinds = ["both accept", "both reject", "listed differences", "differences"]
    print(f"seed {seed}, {count} damaged copies: {agreement:.2%} agree;", ", ".join(f"{counts[k]} {k}" for k in kinds))
    return agreement >= LEAST_AGREEMENT and not counts["differences"]


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("lrgen", nargs="?", default=str(ROOT / "target/debug/lrgen"))
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--count", type=int, default=2000, help="how many damaged copies to compare")
    parser.add_argument("--library", type=Path, default=Path(sysconfig.get_path("stdlib")), help="a folder of sources")
    options = parser.parse_args()
    if options.count < 1:
        parser.error("--count must be at least 1")
    valid = {path: text for path, text in library(options.library).items() if not ast_error(text)}
    if not any(text.strip() for text in valid.values()):
        parser.error(f"{options.library} has no Python in it")
    results = [check_library(options.lrgen, valid), check_damaged(options.lrgen, valid, options.seed, options.count)]
    return 0 if all(results) else 1


if __name__ == "__main__":
    sys.exit(main())
