"""The exceptions, which the native module makes in `src/error.rs`."""

from collections.abc import Iterable
from typing import NamedTuple


class Landmark(NamedTuple):
    """A token that explains an error."""

    name: str
    line: int
    column: int
    span: tuple[int, int]


class LoadError(ValueError):
    """A table is empty, foreign, truncated, damaged or of a newer format."""

    __module__ = "lrrt"


class ParseError(ValueError):
    """A text was refused. It holds neither the text nor the table."""

    __module__ = "lrrt"

    message: str
    """What is wrong, without the place."""
    kind: str
    """The cause, as the runtime's `ErrorKind` names it: "UnexpectedToken", "InvalidToken", "Unclosed" and so on."""
    line: int
    """Counted from 1."""
    column: int
    """Counted from 1, in characters."""
    span: tuple[int, int]
    """The text at fault: in characters for a `str`, and in bytes for `bytes`."""
    found: str | None
    """The name of the token that was refused. The end of the input is "$end"."""
    expected: tuple[str, ...]
    """The names of exactly the tokens that could have come instead."""
    repair: str | None
    """In `Tree.errors`, what recovery did about it."""
    opener: Landmark | None
    """What is still open, and most likely lacks its closer."""
    unfinished: Landmark | None
    """The token that the text at fault starts or lies in, such as a string that is not closed."""

    # Pickle calls this with the message alone and then restores the attributes, so the rest need defaults.
    def __init__(
        self,
        message: str,
        *,
        kind: str = "UnexpectedToken",
        line: int = 1,
        column: int = 1,
        span: tuple[int, int] = (0, 0),
        found: str | None = None,
        expected: Iterable[str] = (),
        repair: str | None = None,
        opener: Landmark | None = None,
        unfinished: Landmark | None = None,
    ) -> None:
        super().__init__(message)
        self.message = message
        self.kind = kind
        self.line = line
        self.column = column
        self.span = span
        self.found = found
        self.expected = tuple(expected)
        self.repair = repair
        self.opener = opener
        self.unfinished = unfinished

    def __str__(self) -> str:
        return f"{self.line}:{self.column}: {self.message}"
