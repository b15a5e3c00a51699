"""A finding: one cause of discrepancies, however many claims it spoils."""

from collections.abc import Sequence
from dataclasses import dataclass

from brownlib._base.errors import InputError

# Heaviest first.
WEIGHTS = {
    "conclusion": "one of the paper's conclusions changes",
    "result": "a reported result changes",
    "misprint": "nothing depends on it",
}
_LABELS = {
    "conclusion": "Changes a conclusion",
    "result": "Changes a result",
    "misprint": "Misprint",
}
_CAVEATS = {
    "copy": "This rests on our one copy of the text, so the fault may be the copy's.",
    "reconstruction": "This rests on reconstructed data.",
}


@dataclass(frozen=True)
class Finding:
    """`summary` is plain text. `printed`, `right` and `evidence` are Markdown."""

    weight: str
    summary: str
    printed: str
    right: str
    evidence: str
    rests_on: Sequence[str] = ()
    claims: Sequence[str] = ()

    def __post_init__(self) -> None:
        if self.weight not in WEIGHTS:
            raise InputError(f"its weight must be one of {', '.join(WEIGHTS)}")
        if not set(self.rests_on) <= set(_CAVEATS):
            raise InputError(f"rests_on must be a list that holds {' or '.join(_CAVEATS)}")
        if not self.claims:
            raise InputError("no claim names it as its finding")

    @property
    def label(self) -> str:
        """The weight, in words that can head the finding."""
        return _LABELS[self.weight]

    @property
    def caveat(self) -> str:
        """What the finding rests on besides the paper, in a sentence or two; or nothing."""
        return " ".join(_CAVEATS[kind] for kind in self.rests_on)


def as_markdown(text: str) -> str:
    """Plain text as Markdown, in which the star of α* opens no emphasis."""
    return text.replace("*", r"\*")
