"""Transformers, judged by `json`."""

import json
import pickle
from typing import Any

import pytest
from support import CALC, JSON, random_json

import lrrt


class Values(lrrt.Transformer):
    Object = dict
    Array = list
    Member = tuple
    STRING = NUMBER = staticmethod(json.loads)

    def String(self, children: list[Any]) -> Any:
        [value] = children
        return value

    Number = String

    def True_(self, children: list[Any]) -> bool:
        return True

    def False_(self, children: list[Any]) -> bool:
        return False

    def Null(self, children: list[Any]) -> None:
        return None


def test_values_are_those_of_json() -> None:
    for seed in range(100):
        text = random_json(seed)
        assert Values().transform(JSON.parse(text)) == json.loads(text)
        assert Values().transform(JSON.parse(text.encode()).root) == json.loads(text)


def test_what_recovery_skipped_is_left_out() -> None:
    assert Values().transform(JSON.parse("[1, 2 @]", recover=True)) == [1, 2]


def test_the_defaults_give_pairs_and_text() -> None:
    transformer = lrrt.Transformer()
    assert transformer.transform(CALC.parse("f(1)")) == ("Call", ["f", ("Num", ["1"])])
    transformer.keep_literals = True
    assert transformer.transform(CALC.parse(b"-x")) == ("Neg", [b"-", ("Var", [b"x"])])


def test_the_defaults_can_be_replaced_and_run_from_the_leaves_up() -> None:
    calls = []

    class Recorder(lrrt.Transformer):
        def __default__(self, name: str, children: list[Any], node: lrrt.Node[Any]) -> None:
            calls.append((name, node.text))

        def __default_token__(self, token: lrrt.Token) -> None:
            calls.append((token.node.name, token))

    Recorder().transform(CALC.parse("1+x"))
    assert calls == [("NUM", "1"), ("Num", "1"), ("ID", "x"), ("Var", "x"), ("Add", "1+x")]


@pytest.mark.parametrize("text", ["\n x", b"\n x"])
def test_a_token_knows_its_place_and_pickles_as_text(text: Any) -> None:
    token = lrrt.Transformer().transform(CALC.parse(text).root.children[0])
    assert (token, token.node.line, token.node.column) == (text.strip(), 2, 2)
    copy = pickle.loads(pickle.dumps(token))
    assert (copy, type(copy)) == (token, type(text))


def test_a_methods_exception_passes_through() -> None:
    class Failing(lrrt.Transformer):
        def ID(self, token: lrrt.Token) -> None:
            raise KeyError(token)

    with pytest.raises(KeyError, match="x"):
        Failing().transform(CALC.parse("1 + x"))


def test_a_tree_a_million_deep_is_transformed() -> None:
    value, depth = lrrt.Transformer().transform(CALC.parse("-" * 1_000_000 + "1")), 0
    while value[0] == "Neg":
        value, depth = value[1][0], depth + 1
    assert (value, depth) == (("Num", ["1"]), 1_000_000)
