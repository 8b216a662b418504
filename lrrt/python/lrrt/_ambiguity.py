"""What a tree says of the other readings of its text. The native module makes these in `src/forest.rs`."""

from typing import NamedTuple


class Ambiguity(NamedTuple):
    """A piece of the text that a rule reads in several ways."""

    rule: str
    line: int
    column: int
    span: tuple[int, int]
