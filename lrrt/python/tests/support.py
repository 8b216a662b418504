"""The project's tables, and seeded input for them."""

import json
from pathlib import Path
from random import Random
from typing import Any

import lrrt

PROJECT = Path(__file__).resolve().parents[3]
CALC = lrrt.Table.open(PROJECT / "tables/calc.lrt")
JSON = lrrt.Table.open(PROJECT / "tables/json.lrt")
PYTHON = lrrt.Table.open(PROJECT / "tables/python.lrt")


def random_json(seed: int) -> str:
    """A document with characters of every length in UTF-8, on one line or on many."""
    random = Random(seed)

    def string() -> str:
        return "".join(random.choices('ab "\\\né式🙂', k=random.randrange(12)))

    def value(depth: int) -> Any:
        size = random.randrange(6)
        if depth == 0 or random.random() < 0.2:
            return random.choice([string(), random.randrange(-99, 99), random.random() * 1e20, True, False, None])
        if random.random() < 0.5:
            return [value(depth - 1) for _ in range(size)]
        return {string(): value(depth - 1) for _ in range(size)}

    return json.dumps(value(4), ensure_ascii=False, indent=random.choice([None, 1]))
