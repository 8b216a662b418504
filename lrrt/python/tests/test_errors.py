"""Errors and recovery."""

import json
import pickle
from random import Random

import pytest
from support import CALC, JSON, PYTHON, random_json

import lrrt


def test_an_error_has_its_place_and_the_expected_tokens() -> None:
    text = '[\n"é" true]'
    inputs: list[tuple[str | bytes, tuple[int, int]]] = [(text, (6, 10)), (text.encode(), (7, 11))]
    for source, span in inputs:
        with pytest.raises(lrrt.ParseError) as caught:
            JSON.recognize(source)
        error = caught.value
        assert isinstance(error, ValueError)
        assert (error.line, error.column, error.span, error.kind) == (2, 5, span, "UnexpectedToken")
        assert (error.found, error.expected, error.repair) == ('"true"', ('","', '"]"'), None)
        assert str(error) == f"2:5: {error.message}" == '2:5: unexpected "true"; expected "," or "]"'


def test_errors_are_where_json_finds_them() -> None:
    compared = 0
    for seed in range(100):
        text = random_json(seed)
        commas = [node.span[0] for node in JSON.parse(text).root.find_all('","')]
        if not commas:
            continue
        at = Random(seed).choice(commas)
        text = f"{text[:at]} {text[at + 1 :]}"
        with pytest.raises(json.JSONDecodeError) as theirs:
            json.loads(text)
        with pytest.raises(lrrt.ParseError) as ours:
            JSON.parse(text)
        assert (ours.value.line, ours.value.column) == (theirs.value.lineno, theirs.value.colno)
        assert ours.value.span[0] == theirs.value.pos
        assert [vars(error) | {"repair": None} for error in JSON.parse(text, recover=True).errors] == [vars(ours.value)]
        compared += 1
    assert compared > 50


def test_errors_of_the_lexer() -> None:
    with pytest.raises(lrrt.ParseError) as caught:
        CALC.parse("é + 🙂")
    assert (caught.value.kind, caught.value.span, caught.value.found) == ("InvalidToken", (4, 5), None)
    with pytest.raises(lrrt.ParseError, match="1:5: no token"):
        CALC.parse(b"1 + \xff")
    with pytest.raises(lrrt.ParseError, match="3:3: this dedent"):
        PYTHON.parse("if a:\n    b\n  c\n")


def test_a_lone_surrogate_is_named_with_its_index() -> None:
    with pytest.raises(UnicodeEncodeError, match="position 2: surrogates"):
        JSON.parse('"é\ud800"')


def test_errors_survive_pickling() -> None:
    [error] = CALC.parse("\n(1", recover=True).errors
    copy = pickle.loads(pickle.dumps(error))
    assert (type(copy), str(copy), vars(copy)) == (lrrt.ParseError, str(error), vars(error))
    assert (copy.found, copy.repair) == ("$end", "insert `)`")


def test_recovery_marks_what_it_changed() -> None:
    tree = JSON.parse('{"é": [1, 2 :], "b" 3}', recover=True)
    assert [(error.span, error.repair) for error in tree.errors] == [((12, 13), "delete `:`"), ((20, 21), "insert `:`")]
    assert [node.span for node in tree.root.walk() if node.is_skipped] == [(12, 13)]
    assert [(node.name, node.text) for node in tree.root.walk() if node.is_missing] == [('":"', "")]
    assert 'skipped!":"' in tree.root.sexp() and 'missing!":"' in tree.root.sexp()
    assert JSON.parse("[]", recover=True).errors == []


def test_recovery_loses_no_text() -> None:
    for seed in range(300):
        random = Random(seed)
        text = "".join(random.choices('[]{},:"1é🙂 ', k=random.randrange(30)))
        tokens = [node for node in JSON.parse(text, recover=True).root.walk() if node.is_token]
        assert all(token.text == text[slice(*token.span)] for token in tokens)
        assert "".join(token.text for token in tokens).replace(" ", "") == text.replace(" ", "")


def test_an_error_has_its_landmarks_in_characters() -> None:
    with pytest.raises(lrrt.ParseError) as unclosed:
        JSON.parse('["é", [1')
    assert (unclosed.value.opener, unclosed.value.unfinished) == (lrrt.Landmark('"["', 1, 7, (6, 7)), None)
    [escape] = JSON.parse('["é", "a\\q"]', recover=True).errors
    assert escape.unfinished is not None
    assert (escape.unfinished.name, escape.unfinished.column, escape.span) == ("STRING", 7, (8, 10))
