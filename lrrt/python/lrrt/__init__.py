"""Parses with the tables that lrgen writes: `lrrt.Table.open(path).parse(text).root`."""

from ._ambiguity import Ambiguity
from ._errors import Landmark, LoadError, ParseError
from ._lrrt import Node, Table, Tree
from ._transformer import BytesToken, Token, Transformer

__all__ = [
    "Ambiguity",
    "BytesToken",
    "Landmark",
    "LoadError",
    "Node",
    "ParseError",
    "Table",
    "Token",
    "Transformer",
    "Tree",
]
