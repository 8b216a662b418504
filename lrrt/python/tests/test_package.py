"""The wheel as it is installed, its stubs and its page of the manual."""

import doctest
import subprocess
import sys
from importlib.metadata import distribution
from pathlib import Path

import pytest
from support import PROJECT

import lrrt


def test_it_is_an_abi3_wheel_installed_outside_the_checkout() -> None:
    assert PROJECT not in Path(lrrt.__file__).parents
    wheel = distribution("lrrt")
    assert "-abi3-" in (wheel.read_text("WHEEL") or "")
    assert {"py.typed", "_lrrt.pyi"} <= {file.name for file in wheel.files or []}
    for licence in ["LICENSE-APACHE", "LICENSE-MIT"]:
        assert wheel.read_text(f"licenses/{licence}") == (PROJECT / licence).read_text()


def test_the_stubs_match_the_module(tmp_path: Path) -> None:
    subprocess.run([sys.executable, "-m", "mypy.stubtest", "lrrt"], cwd=tmp_path, check=True)


def test_the_manuals_examples_run(monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.chdir(PROJECT)
    page = (PROJECT / "docs/python.md").read_text(encoding="utf-8").replace("```", "")
    result = doctest.DocTestRunner().run(doctest.DocTestParser().get_doctest(page, {}, "python.md", None, 0))
    assert result.failed == 0 < result.attempted
