"""Trees, judged by `json`, `ast` and Python's own slicing."""

import ast
import inspect
import json
import re
import sys
import textwrap
import tracemalloc
from collections.abc import Iterator
from types import ModuleType

import pytest
from support import CALC, JSON, PYTHON, random_json

import lrrt


def preorder(node: lrrt.Node[str]) -> Iterator[lrrt.Node[str]]:
    yield node
    for child in node.children:
        yield from preorder(child)


@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
def test_spans_lines_and_columns_count_characters(line_end: str) -> None:
    for seed in range(40):
        text = random_json(seed).replace("\n", line_end)
        data = text.encode()
        for node, twin in zip(JSON.parse(text).root.walk(), JSON.parse(data).root.walk(), strict=True):
            start, end = node.span
            assert node.text == text[start:end] == twin.text.decode()
            assert twin.span == (len(text[:start].encode()), len(text[:end].encode()))
            lines = text[:start].split(line_end)
            assert (node.line, node.column) == (twin.line, twin.column) == (len(lines), len(lines[-1]) + 1)
            if node.rule == "value":
                assert json.JSONDecoder().raw_decode(text, start)[1] == end


def test_a_span_may_end_anywhere_in_a_block_of_the_index() -> None:
    for length in range(140):
        assert JSON.parse(f'"é{"a" * length}"').root.span == (0, length + 3)


def test_walks_and_searches_agree_with_children() -> None:
    for seed in range(40):
        root = JSON.parse(random_json(seed)).root
        for top in [root, *root.children]:
            nodes = list(preorder(top))
            assert list(top.walk()) == nodes
            for name in ["Array", "Member", "STRING", '","', "Unknown"]:
                named = [node for node in nodes if node.name == name]
                assert list(top.find_all(name)) == named
                assert top.find(name) == next(iter(named), None)


@pytest.mark.parametrize("module", [ast, inspect, textwrap], ids=lambda module: module.__name__)
def test_definitions_are_where_ast_finds_them(module: ModuleType) -> None:
    text = inspect.getsource(module)
    root = PYTHON.parse(text).root
    for kind in (ast.FunctionDef, ast.ClassDef):
        definitions = [node for node in ast.walk(ast.parse(text)) if isinstance(node, ast.FunctionDef | ast.ClassDef)]
        theirs = sorted((node.lineno, node.name) for node in definitions if isinstance(node, kind))
        names = [node.child("name") for node in root.find_all(kind.__name__)]
        assert [(name.line, name.text) for name in names if name] == theirs != []


def test_a_search_finds_every_alternative_with_the_label() -> None:
    text = "del a\nb = c\n"
    assert [node.text for node in PYTHON.parse(text).root.find_all("Name")] == re.findall(r"\b\w\b", text)


def test_fields_and_names() -> None:
    call = CALC.parse("f(1, x)").root
    assert [(child.field, child.name, child.rule, child.is_token) for child in call.children] == [
        ("name", "ID", None, True),
        (None, '"("', None, True),
        ("args", "Num", "expr", False),
        (None, '","', None, True),
        ("args", "Var", "expr", False),
        (None, '")"', None, True),
    ]
    assert [argument.text for argument in call.children_with("args")] == ["1", "x"]
    assert call.child("args") == call.children[2]
    assert (call.child("left"), call.children_with("left"), call.children[0].children) == (None, [], [])
    assert repr(call) == "<lrrt.Node Call 0:7>"
    assert call.sexp() == '(Call name:ID="f" "(" args:(Num NUM="1") "," args:(Var ID="x") ")")'


def test_nodes_are_equal_only_within_a_tree() -> None:
    one, other = CALC.parse("1 + 1"), CALC.parse("1 + 1")
    assert one.root == one.root.find("Add") != other.root
    assert len({*one.root.walk(), *one.root.walk(), *other.root.walk()}) == 12


def test_nodes_are_made_only_when_asked_for() -> None:
    text = json.dumps([1] * 100_000 + [None])
    tracemalloc.start()
    last = JSON.parse(text).root.find("Null")
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert last is not None and last.span == (len(text) - 5, len(text) - 1)
    assert peak < 100 * sys.getsizeof(last)


def test_a_tree_a_million_deep_is_walked_and_written() -> None:
    depth = 1_000_000
    root = CALC.parse("-" * depth + "1").root
    assert sum(1 for _ in root.walk()) == 2 * depth + 2
    assert root.sexp() == '(Neg "-" operand:' * depth + '(Num NUM="1")' + ")" * depth
