"""Gives each node a value from its children's, by calling methods that are named after labels."""

from collections.abc import Callable, Iterator
from functools import cache
from keyword import iskeyword
from typing import Any, final

from ._lrrt import Node, Tree


@final
class Token(str):
    """A token's text, as a transformer gets it. Its `node` has its name and place. A copy is a plain `str`."""

    __slots__ = ("node",)
    node: Node[str]

    def __reduce__(self) -> tuple[type[str], tuple[str]]:
        return str, (str(self),)


@final
class BytesToken(bytes):
    """As `Token`, where the input was `bytes`."""

    node: Node[bytes]

    def __reduce__(self) -> tuple[type[bytes], tuple[bytes]]:
        return bytes, (bytes(self),)


class Transformer:
    """Subclass it with a method for each label, which gets the list of the children's values, and for any token's name.

    A name that is a keyword, or one of this class's own, takes a `_` after it: `True_`.
    """

    keep_literals: bool = False
    """Whether literals that have no field, such as `"("`, count among the children."""

    def transform(self, tree: Tree[Any] | Node[Any]) -> Any:
        """The value of a tree or a node. It works from the leaves up, without recursion."""

        @cache
        def method(name: str) -> Callable[[Any], Any] | None:
            is_taken = iskeyword(name) or name in dir(Transformer)
            found: Callable[[Any], Any] | None = getattr(self, f"{name}_" if is_taken else name, None)
            return found

        def token_value(node: Node[Any]) -> Any:
            return (method(node.name) or self.__default_token__)(_token(node))

        top = tree.root if isinstance(tree, Tree) else tree
        if top.is_token:
            return token_value(top)

        # Each open node, with its children that are yet to come and the values of those before them.
        stack: list[tuple[Node[Any], Iterator[Node[Any]], list[Any]]] = [(top, iter(top.children), [])]
        while True:
            node, children, values = stack[-1]
            for child in children:
                if child.is_skipped:
                    continue
                if not child.is_token:
                    stack.append((child, iter(child.children), []))
                    break
                if self.keep_literals or child.field is not None or not child.name.startswith(('"', "'")):
                    values.append(token_value(child))
            else:
                stack.pop()
                call = method(node.name)
                value = call(values) if call else self.__default__(node.name, values, node)
                if not stack:
                    return value
                _, _, siblings = stack[-1]
                siblings.append(value)

    def __default__(self, name: str, children: list[Any], node: Node[Any]) -> Any:
        """The value of a node that has no method: the pair of its name and its children's values."""
        return name, children

    def __default_token__(self, token: Any) -> Any:
        """The value of a token that has no method: the `Token` or `BytesToken` itself."""
        return token


def _token(node: Node[Any]) -> Token | BytesToken:
    text = node.text
    token = Token(text) if isinstance(text, str) else BytesToken(text)
    token.node = node
    return token
