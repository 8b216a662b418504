"""Times JSON to a tree, from Python: lrrt, Lark's LALR and py-tree-sitter. `make bench-python` runs it.

Each is timed twice: to a tree, and to a tree whose every node and token is then asked for its name.
"""

import json
import os
import statistics
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import lark
import tree_sitter
import tree_sitter_json

import lrrt

PROJECT = Path(__file__).resolve().parents[1]
ROUNDS = int(os.environ.get("BENCH_ROUNDS", "5"))

# The rules of grammars/json.lrg. Lark leaves punctuation out of its trees, which spares it work.
LARK_GRAMMAR = r"""
?value : "{" (member ("," member)*)? "}" -> object
       | "[" (value ("," value)*)? "]"   -> array
       | STRING                          -> string
       | NUMBER                          -> number
       | "true"                          -> true
       | "false"                         -> false
       | "null"                          -> null
member : STRING ":" value

STRING : /"[^"\\\x00-\x1F]*(?:\\(?:["\\\/bfnrt]|u[0-9a-fA-F]{4})[^"\\\x00-\x1F]*)*"/
NUMBER : /-?(?:0|[1-9][0-9]*)(?:\.[0-9]+)?(?:[eE][+-]?[0-9]+)?/
%ignore /[ \t\n\r]+/
"""


@dataclass
class Contender:
    name: str
    takes_bytes: bool
    parse: Callable[[Any], Any]
    count_members: Callable[[Any], int]
    """Visits every node of a tree."""


def visit_lrrt(tree: lrrt.Tree[str]) -> int:
    members = 0
    for node in tree.root.walk():
        if node.name == "Member":
            members += 1
    return members


def visit_lark(tree: lark.Tree[lark.Token]) -> int:
    members = 0
    pending: list[Any] = [tree]
    while pending:
        node = pending.pop()
        if type(node) is lark.Tree:
            name = node.data
            pending += node.children
        else:
            name = node.type
        if name == "member":
            members += 1
    return members


def visit_tree_sitter(tree: Any) -> int:
    members = 0
    cursor = tree.walk()
    while True:
        if cursor.node.type == "pair":
            members += 1
        if not cursor.goto_first_child():
            while not cursor.goto_next_sibling():
                if not cursor.goto_parent():
                    return members


def contenders() -> list[Contender]:
    table = lrrt.Table.open(PROJECT / "tables/json.lrt")
    lalr = lark.Lark(LARK_GRAMMAR, start="value", parser="lalr", lexer="basic", maybe_placeholders=False)
    sitter = tree_sitter.Parser(tree_sitter.Language(tree_sitter_json.language()))
    return [
        Contender("lrrt", False, table.parse, visit_lrrt),
        Contender("Lark, LALR", False, lalr.parse, visit_lark),
        Contender("py-tree-sitter", True, sitter.parse, visit_tree_sitter),
    ]


def members_by_json(data: bytes) -> int:
    sizes: list[int] = []
    json.loads(data, object_pairs_hook=lambda pairs: sizes.append(len(pairs)))
    return sum(sizes)


def measure(contender: Contender, files: list[bytes], members: list[int] | None) -> float:
    """The processor's seconds to parse each file and free its tree. With `members`, also to visit it."""
    # Decoded afresh, so that no round finds a string's UTF-8 cached by the one before.
    texts = [data if contender.takes_bytes else data.decode() for data in files]
    start = time.process_time()
    if members is None:
        for text in texts:
            contender.parse(text)
    elif [contender.count_members(contender.parse(text)) for text in texts] != members:
        raise SystemExit(f"{contender.name} and json count the members differently")
    return time.process_time() - start


def main() -> None:
    files = [path.read_bytes() for path in sorted((PROJECT / "target/corpus/json").glob("*.json"))]
    if not files:
        raise SystemExit("target/corpus/json has no files; run `make corpus`")
    megabytes = sum(map(len, files)) / 1e6
    print(f"{len(files)} files, {megabytes:.1f} MB, medians of {ROUNDS} rounds")
    field = contenders()
    for title, members in [("To a tree", None), ("With every node visited", list(map(members_by_json, files)))]:
        rounds = [[measure(contender, files, members) for contender in field] for _ in range(ROUNDS)]
        print(title)
        for index, contender in enumerate(field):
            speed = megabytes / statistics.median(times[index] for times in rounds)
            ratio = statistics.median(times[index] / times[0] for times in rounds)
            print(f"  {contender.name:16}{speed:8.1f} MB/s{ratio:8.1f}x our time")


if __name__ == "__main__":
    main()
