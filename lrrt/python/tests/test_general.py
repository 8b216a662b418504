"""Tables that keep conflicts."""

import pytest
from support import CALC, PROJECT

import lrrt

C = lrrt.Table.open(PROJECT / "tables/c11-ambiguous.lrt")


def test_the_tree_is_the_first_and_lists_the_ambiguities() -> None:
    text = "void größe(void) {\n  T * x;\n  return (T)(x);\n}"
    tree = C.parse(text)
    assert [node.text for node in tree.root.find_all("Declaration")] == ["T * x;"]
    assert tree.count_trees() == 4
    block, cast = tree.ambiguities
    assert text[slice(*block.span)] == "T * x;"
    assert cast == lrrt.Ambiguity("cast", 3, 10, (37, 43))
    assert C.parse(text.encode()).ambiguities[1].span == (39, 45)


def test_a_text_with_one_tree_has_no_ambiguities() -> None:
    for tree in [C.parse("T x;"), CALC.parse("1 + 2 + 3")]:
        assert (tree.ambiguities, tree.count_trees()) == ([], 1)


def test_a_count_can_have_more_digits_than_int_reads() -> None:
    assert C.parse("void f(void) {" + "T * x;" * 20_000 + "}").count_trees() == 2**20_000


def test_errors_and_recovery() -> None:
    C.recognize("void f(void) { T * x; }")
    text = "void f(void) { T * x; return (T)(x) }"
    with pytest.raises(lrrt.ParseError) as refusal:
        C.recognize(text)
    assert refusal.value.column == len(text)
    assert {'";"', '"++"'} <= set(refusal.value.expected)
    tree = C.parse(text, recover=True)
    assert ([error.repair for error in tree.errors], tree.count_trees()) == (["insert `;`"], 4)


def test_a_table_may_have_no_lexer() -> None:
    tasks = lrrt.Table.open(PROJECT / "tables/tasks.lrt")
    tree = tasks.parse("task a { run /* é */ f(1) + x; }")
    assert [node.text for node in tree.root.find_all("Add")] == ["f(1) + x"]
    assert [error.repair for error in tasks.parse("task a { run 1 }", recover=True).errors] == ["insert `;`"]
