"""The least-squares α of simple smoothing, for a batch of short series at once.

With b = 1 − α and dₜ the change at step t (d₁ is from the start level), the errors follow
eₜ = dₜ + b eₜ₋₁. Summed to infinity their squares give (r₀ + 2 Σ rₖbᵏ) / (1 − b²), where r is the
autocovariance sum of d. Taking off the terms after the last value leaves

    SSE(b) = (r₀ + 2 Σ rₖbᵏ − b² eₙ(b)²) / (1 − b²),

a polynomial whose coefficients cost three Fourier transforms. As r₀ ≤ 4 SSE, little is lost to
cancellation.
"""

import math
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from brownlib._base.checks import Floats
from brownlib.tuning._polynomial import powers
from brownlib.tuning.least_squares import RESOLUTION, neutral_value

# Longer series go to the general search, whose memory does not grow with their length.
MAX_LENGTH = 1024
_NEWTON_STEPS = 3


def padded_length(n: int) -> int:
    """The length to which a series is padded, so that series of like length share a batch."""
    return 16 * math.ceil(n / 16) if n <= 256 else 128 * math.ceil(n / 128)


def padded_paths(batch: list[Floats], levels: list[float]) -> Floats:
    """Series of one padded length as rows, each after copies of its start level.

    The copies are forecast without error, so they change neither the SSE nor the final level.
    """
    paths = np.repeat(levels, padded_length(len(batch[0])) + 1).reshape(len(batch), -1)
    for path, y in zip(paths, batch, strict=True):
        path[-len(y) :] = y
    return paths


def best_alphas(paths: Floats, bounds: tuple[float, float]) -> tuple[Floats, NDArray[np.bool_]]:
    """The best α of each row of `padded_paths`, and whether the row identifies it."""
    changes = paths[:, :0:-1] - paths[:, -2::-1]
    # The newest change enters no forecast, so it tells nothing about α.
    span = np.abs(changes[:, 1:]).max(axis=1)
    identified = span > RESOLUTION * np.abs(paths[:, 0])
    span = np.maximum(span, np.abs(changes[:, 0]))
    sse = _sse_coefficients(changes / np.where(identified, span, np.inf)[:, None])
    alphas = _lowest_points(sse, bounds)
    return np.where(identified, alphas, neutral_value("alpha", bounds)), identified


def _sse_coefficients(changes: Floats) -> Floats:
    """The coefficients of SSE(b), from the changes, newest first, which are those of eₙ(b)."""
    rows, n = changes.shape
    spectrum = np.fft.rfft(changes, 2 * n)
    r, squared_error = np.fft.irfft([spectrum * spectrum.conj(), spectrum * spectrum])
    numerator = np.zeros((rows, 2 * n))
    numerator[:, :n] = 2 * r[:, :n]
    numerator[:, 0] = r[:, 0]
    numerator[:, 2:] -= squared_error[:, :-2]
    # Dividing by 1 − b² is a running sum over every other coefficient.
    return numerator.reshape(rows, n, 2).cumsum(axis=1).reshape(rows, 2 * n)


@lru_cache(maxsize=32)
def _grid(terms: int, bounds: tuple[float, float]) -> tuple[Floats, Floats]:
    """Trial α, densest at the bounds, and the powers of their b."""
    low, high = bounds
    alphas = low + (high - low) * np.sin(np.linspace(0, np.pi / 2, 48 + 6 * math.isqrt(terms))) ** 2
    alphas[-1] = high
    table = powers(1 - alphas, terms)
    # Products that underflow are slow, and change nothing.
    return alphas, np.where(np.abs(table) < 1e-100, 0, table)


def _lowest_points(sse: Floats, bounds: tuple[float, float]) -> Floats:
    """Polish every valley of each polynomial by Newton's method, and keep the lowest."""
    terms = sse.shape[1]
    grid, table = _grid(terms, bounds)
    order = np.arange(1.0, terms)
    slope = sse[:, 1:] * order
    # The derivative in b is positive where the SSE falls with α.
    fall = slope @ table[:-1]
    rows, cells = np.nonzero((fall[:, :-1] > 0) & (fall[:, 1:] <= 0))
    left, right = grid[cells], grid[cells + 1]
    before, after = fall[rows, cells], fall[rows, cells + 1]
    alpha = left + (right - left) * before / (before - after)
    slope = slope[rows]
    bend = slope[:, 1:] * order[:-1]
    for _ in range(_NEWTON_STEPS):
        b = powers(1 - alpha, terms).T
        step = np.vecdot(slope, b[:, :-1]) / np.maximum(np.vecdot(bend, b[:, :-2]), 1e-100)
        alpha = np.minimum(np.maximum(alpha + step, left), right)

    # A slot for each cell's valley, between the two bounds.
    values = np.full((len(sse), len(grid) + 1), np.inf)
    places = np.empty_like(values)
    values[:, :: len(grid)], places[:, :: len(grid)] = sse @ table[:, :: len(grid) - 1], bounds
    values[rows, cells + 1], places[rows, cells + 1] = np.vecdot(sse[rows], b), alpha
    return places[np.arange(len(sse)), values.argmin(axis=1)]
