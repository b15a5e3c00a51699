"""A polynomial on [−1, 1] whose coefficients are sums of data values: its values and roots."""

import math
from decimal import Decimal
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from brownlib._base.checks import Floats
from brownlib._base.errors import InputError
from brownlib.tuning import _precise
from brownlib.tuning._enclosures import enclose_zeros

_EPSILON = float(np.finfo(float).eps)
# A sign change inside an enclosure this narrow is one root, known well enough.
_NARROW = 1e-11


def powers(x: Floats, count: int) -> Floats:
    """x⁰, x¹, … as rows."""
    if len(x) < 8:
        return np.vander(x, count, increasing=True).T
    # For many points it is faster to double the filled rows with each product.
    table = np.empty((count, len(x)))
    table[0] = 1
    filled = 1
    while filled < count:
        step = min(filled, count - filled)
        np.multiply(table[:step], table[filled - 1] * x, out=table[filled : filled + step])
        filled += step
    return table


def evaluate(coefficients: Floats, x: ArrayLike) -> Floats:
    """Σ cₖxᵏ. Summed in √n blocks of √n terms, most of the work is one matrix product."""
    points = np.asarray(x, dtype=float)
    side = math.isqrt(len(coefficients)) + 1
    blocks = np.zeros(side * side)
    blocks[: len(coefficients)] = coefficients
    within = powers(points.ravel(), side + 1)
    sums = blocks.reshape(side, side) @ within[:-1]
    return np.einsum("ij,ij->j", sums, powers(within[-1], side)).reshape(points.shape)[()]


def _column_sums(terms: Floats) -> tuple[Floats, Floats]:
    """The sums of the terms as written, and the sizes whose rounding each sum may carry."""
    places = _precise.WRITTEN_DIGITS - 1 - math.floor(math.log10(np.abs(terms).max() or 1))
    unit = 10.0 ** min(max(places, 0), 22)
    whole = np.round(terms * unit)
    if places >= 0 and (whole / unit == terms)[:, 1:].all():
        # Decimals are summed exactly, as whole numbers of their last place.
        sums, sizes = whole.sum(axis=0) / unit, np.zeros(terms.shape[1])
    else:
        sums = terms.sum(axis=0)
        sizes = np.abs(terms).sum(axis=0) * (sums != 0)
    sums[0], sizes[0] = _precise.exact_sum(terms[:, 0].tolist()), 0
    return sums, sizes


class DataPolynomial:
    """Σ cₖxᵏ, where cₖ is the sum of column k of `terms`.

    Floating point decides what it can. The rest is decided from the terms as they were written.
    Only the first column may have more than two terms that are not zero.
    """

    def __init__(self, terms: Floats) -> None:
        self.coefficients, stored = _column_sums(terms)
        used = np.flatnonzero(self.coefficients)
        self.is_zero = len(used) == 0
        # The factor xᵐ is split off: its root is known, and its tiny values would underflow.
        self._multiplicity, end = (0, 1) if self.is_zero else (int(used[0]), int(used[-1]) + 1)
        self._terms = terms[:, self._multiplicity : end]
        scale = np.abs(self.coefficients).max() or 1.0
        self._reduced = self.coefficients[self._multiplicity : end] / scale
        # Rounding in the sum, in the powers, and in the coefficients themselves.
        summed = (32 + 2 * np.arange(len(self._reduced))) * np.abs(self._reduced)
        self._rounding = _EPSILON * (summed + stored[self._multiplicity : end] / scale)

    def __call__(self, x: ArrayLike) -> Floats:
        return evaluate(self.coefficients, x)

    def roots(self) -> list[float]:
        """The distinct real roots in [−1, 1], in order. The zero polynomial lists none."""
        if self.is_zero:
            return []
        if abs(self._reduced[0]) < 1e-280:
            raise InputError("the values span over 280 orders of magnitude. Use the later ones.")
        roots = {0.0} if self._multiplicity else set()
        for low, high, at_low, at_high in enclose_zeros(
            lambda x: evaluate(self._reduced, x), self._noise, len(self._reduced)
        ):
            crosses = min(at_low, at_high) < 0 < max(at_low, at_high)
            if crosses and high - low <= _NARROW and low > -1 and high < 1:
                roots.add(low + (high - low) * at_low / (at_low - at_high))
            else:
                roots.update(_precise.roots_between(self._exact, low, high))
        return sorted(roots)

    def sign(self, x: float) -> int:
        """The sign at `x`, right also where the value is lost in rounding."""
        if self.is_zero:
            return 0
        value = evaluate(self._reduced, x)
        sign = np.sign(value) if abs(value) > self._noise(x) else _precise.sign_at(self._exact, x)
        return int(sign * np.sign(x) ** self._multiplicity)

    def _noise(self, x: ArrayLike) -> Floats:
        return evaluate(np.asarray(self._rounding, dtype=float), np.abs(x))

    @cached_property
    def _exact(self) -> list[Decimal]:
        return [_precise.exact_sum(column) for column in self._terms.T.tolist()]
