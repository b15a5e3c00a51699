"""Small intervals of [−1, 1] that hold every zero of a polynomial of any degree.

Inside the unit interval a power series changes on the scale of the distance to ±1. So on pieces
that halve toward the ends, a Chebyshev interpolant of one low degree matches it to rounding error.
An interpolant Σ aₖTₖ has no zero if |a₀| > Σ|aₖ| (k ≥ 1). Pieces that fail this test are cut up
and tested again, until what is left cannot be told from zero in floating point.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.polynomial import chebyshev

from brownlib._base.checks import Floats

_DEGREE = 24
_PARTS = 32
_NODES = chebyshev.chebpts1(_DEGREE + 1)
_VALUES_TO_SERIES = np.linalg.inv(chebyshev.chebvander(_NODES, _DEGREE)).T
_PART_STARTS = np.arange(_PARTS) / _PARTS
# Takes the series on a piece to the series on each of its equal parts, side by side.
_SERIES_TO_PARTS = np.hstack(
    [
        chebyshev.chebvander(2 * start - 1 + (_NODES + 1) / _PARTS, _DEGREE).T @ _VALUES_TO_SERIES
        for start in _PART_STARTS
    ]
)
_AT_ENDS = chebyshev.chebvander([-1, 1], _DEGREE).T
_FIRST_AND_REST = np.array([[1.0, 0.0]] + [[0.0, 1.0]] * _DEGREE)
_MAX_HALVINGS = 12
# Piece ends stay exact in floating point down to this width.
_MIN_WIDTH = 2.0**-46


class Enclosure(NamedTuple):
    """An interval that may hold zeros, and the function's values at its ends."""

    low: float
    high: float
    at_low: float
    at_high: float


def piece_edges(degree: int) -> Floats:
    """The ends of pieces that halve toward ±1, down to a width of about 4 / `degree`."""
    halvings = max(degree.bit_length() - 2, 1)
    right = np.append(1 - 0.5 ** np.arange(1, halvings + 1), 1)
    return np.concatenate([-right[::-1], [0], right])


def enclose_zeros(
    function: Callable[[Floats], Floats], noise: Callable[[Floats], Floats], degree: int
) -> list[Enclosure]:
    """Disjoint intervals, in order, outside which `function` is not zero.

    `noise` bounds its rounding error, and must grow with the distance from 0.
    """
    low, width, series, margin = _interpolate(function, noise, piece_edges(degree))
    found = []
    while len(low):
        size, swing = (np.abs(series) @ _FIRST_AND_REST).T
        possible = size <= swing + margin
        settled = possible & ((swing <= margin) | (width <= _MIN_WIDTH))
        if settled.any():
            found += np.column_stack([low, low + width, series @ _AT_ENDS])[settled].tolist()
        cut = np.flatnonzero(possible ^ settled)
        low = (low[cut, None] + width[cut, None] * _PART_STARTS).ravel()
        width = (width[cut] / _PARTS).repeat(_PARTS)
        margin = margin[cut].repeat(_PARTS)
        series = (series[cut] @ _SERIES_TO_PARTS).reshape(-1, _DEGREE + 1)
    return _join(sorted(Enclosure(*row) for row in found))


def _interpolate(
    function: Callable[[Floats], Floats], noise: Callable[[Floats], Floats], edges: Floats
) -> list[Floats]:
    """The low end, width, Chebyshev series and error margin of each piece."""
    low, width = edges[:-1], np.diff(edges)
    done = []
    for halving in range(_MAX_HALVINGS + 1):
        series = function(low[:, None] + width[:, None] * (_NODES + 1) / 2) @ _VALUES_TO_SERIES
        least, most = np.sort(noise(np.column_stack([low, low + width]))).T
        tail = np.abs(series[:, -3:]).sum(axis=1)
        # A piece on which the function spans many magnitudes would drown its small values.
        good = (tail <= least) | (halving == _MAX_HALVINGS)
        done.append([part[good] for part in (low, width, series, most + 4 * tail)])
        if good.all():
            break
        low, width = low[~good], width[~good] / 2
        low, width = np.append(low, low + width), np.tile(width, 2)
    return [np.concatenate(parts) for parts in zip(*done, strict=True)]


def _join(pieces: list[Enclosure]) -> list[Enclosure]:
    joined: list[Enclosure] = []
    for piece in pieces:
        if joined and piece.low <= joined[-1].high:
            joined[-1] = joined[-1]._replace(high=piece.high, at_high=piece.at_high)
        else:
            joined.append(piece)
    return joined
