"""Text from a user's file: comparing it, and writing it out safely."""

import unicodedata
from collections.abc import Sequence
from typing import TypeVar

T = TypeVar("T")


def filled_down(cells: list[str]) -> list[str]:
    """A label is often written once, in a merged cell beside the rows that share it."""
    filled = cells.copy()
    for at in range(1, len(filled)) if "" in filled else ():
        filled[at] = filled[at] or filled[at - 1]
    return filled


def folded(name: str) -> str:
    """A name without what people do not see as a difference: case, spacing and Unicode form."""
    return " ".join(unicodedata.normalize("NFKC", name).casefold().replace("_", " ").split())


def sample(items: Sequence[T], size: int = 100) -> list[T]:
    """The first `size` items, and about as many spread over the rest."""
    return [*items[:size], *items[size :: len(items) // size + 1]]
