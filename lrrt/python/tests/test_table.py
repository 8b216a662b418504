"""Loading, start rules, lifetimes and threads."""

import gc
import json
import sys
import threading
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any

import pytest
from support import JSON, PROJECT, PYTHON, random_json

import lrrt

CALC_BYTES = (PROJECT / "tables/calc.lrt").read_bytes()


def test_a_file_that_cannot_be_read_is_named(tmp_path: Path) -> None:
    with pytest.raises(FileNotFoundError, match="absent.lrt"):
        lrrt.Table.open(str(tmp_path / "absent.lrt"))
    with pytest.raises(IsADirectoryError, match=tmp_path.name):
        lrrt.Table.open(tmp_path)


@pytest.mark.parametrize(
    ("data", "cause"),
    [(b"", "empty"), (b"expr : NUM ;" * 20, "not a table"), (CALC_BYTES[:-9], "truncated")],
    ids=["empty", "foreign", "truncated"],
)
def test_a_refused_table_gives_the_cause(data: bytes, cause: str, tmp_path: Path) -> None:
    with pytest.raises(lrrt.LoadError, match=cause):
        lrrt.Table.from_bytes(data)
    (tmp_path / "bad.lrt").write_bytes(data)
    with pytest.raises(lrrt.LoadError, match=f"bad.lrt: .*{cause}"):
        lrrt.Table.open(tmp_path / "bad.lrt")


def test_a_node_outlives_its_file_table_text_and_tree(tmp_path: Path) -> None:
    path = tmp_path / "calc.lrt"
    path.write_bytes(CALC_BYTES)
    node = lrrt.Table.open(path).parse("é + " * 3 + "1").root.children[0]
    path.write_bytes(b"")
    gc.collect()
    assert (node.name, node.text) == ("Add", "é + é + é")


def test_the_text_is_let_go_with_the_last_node() -> None:
    text = random_json(1)
    before = sys.getrefcount(text)
    nodes = list(JSON.parse(text).root.walk())
    assert sys.getrefcount(text) == before + 1
    nodes.clear()
    assert sys.getrefcount(text) == before


def test_start_chooses_the_rule() -> None:
    assert PYTHON.starts == ("module", "expr")
    assert PYTHON.parse("x = 1\n").root.name == "Module"
    with pytest.raises(lrrt.ParseError):
        PYTHON.recognize("x = 1\n", start="expr")
    assert PYTHON.parse("f(1)", start="expr").root.name == "Call"
    with pytest.raises(ValueError, match="`stmt` is not a start rule; the table has module, expr"):
        PYTHON.parse("x", start="stmt")


@pytest.mark.parametrize("text", [None, 1, bytearray(b"1")])
def test_text_is_str_or_bytes(text: Any) -> None:
    with pytest.raises(TypeError, match=f"str or bytes, not {type(text).__name__}"):
        JSON.parse(text)


def test_threads_share_a_table() -> None:
    table = lrrt.Table.from_bytes((PROJECT / "tables/json.lrt").read_bytes())
    texts = [random_json(seed) for seed in range(300)]
    with ThreadPoolExecutor(4) as pool:
        trees = list(pool.map(table.parse, texts))
    assert [tree.root.sexp() for tree in trees] == [JSON.parse(text).root.sexp() for text in texts]


def lets_another_thread_run(parse: Callable[[str], object], attempts: int) -> bool:
    text = json.dumps([1] * 100_000)
    ready, ran = threading.Event(), threading.Event()

    def run_when_ready() -> None:
        ready.wait()
        ran.set()

    thread = threading.Thread(target=run_when_ready)
    interval = sys.getswitchinterval()
    # The interpreter then never takes the GIL away: it has to be given up.
    sys.setswitchinterval(1000)
    try:
        thread.start()
        ready.set()
        for _ in range(attempts):
            parse(text)
            if ran.is_set():
                return True
        return False
    finally:
        sys.setswitchinterval(interval)
        thread.join()


def test_parsing_releases_the_gil() -> None:
    assert not lets_another_thread_run(json.loads, 10)
    assert lets_another_thread_run(JSON.parse, 5000)
    assert lets_another_thread_run(JSON.recognize, 5000)
