"""Outliers: one or two values far from their neighbours, that are no peak of a season."""

import numpy as np

from brownlib.forecasting._auto.decomposition import (
    FAR,
    FEW,
    LONGEST_RUN,
    NEIGHBOURS,
    Parts,
    median,
)

# A value so many times as large as all near it is judged without logarithms too.
_FAR_ABOVE = 2


def find_outliers(parts: Parts) -> tuple[dict[int, float], dict[int, float]]:
    """What to expect in place of each far value: of the outliers, and of those that recur."""
    residuals = parts.level - parts.smooth
    expected = parts.in_units(parts.smooth + parts.regular)
    outliers: dict[int, float] = {}
    recurring: dict[int, float] = {}
    for at in np.flatnonzero(parts.size(residuals) > FAR * parts.noise).tolist():
        if _stands_alone(parts, at, residuals[at]) and parts.is_far(at, residuals[at]):
            kind = recurring if _is_a_peak_of_the_season(parts, at, residuals[at]) else outliers
            kind[at] = float(expected[at])
    return outliers, recurring


def find_far_above(in_logs: Parts, period: int | None) -> dict[int, float]:
    """Outliers far above all near them, which logarithms miss if other values come near zero."""
    if not (in_logs.in_ratios and (in_logs.y[:-1] > _FAR_ABOVE * in_logs.y[1:]).any()):
        return {}
    y, reach = in_logs.y, 2 * max(period or 0, NEIGHBOURS)
    outliers, _ = find_outliers(Parts(y, period, False, in_logs.bridges))
    found = {}
    for at, expected in outliers.items():
        others = np.r_[y[max(at - reach, 0) : at], y[at + 1 : at + reach]]
        residual = np.log(y[at] / np.median(others))
        if y[at] > _FAR_ABOVE * others.max() and not _is_one_of_even_peaks(in_logs, at, residual):
            found[at] = max(expected, float(others.min()))
    return found


def _stands_alone(parts: Parts, at: int, residual: float) -> bool:
    """Whether the series jumps to this value, or to it and the one beside it, and back."""

    def is_with_it(other: int) -> bool:
        is_near = 0 <= other < parts.n and abs(other - at) <= LONGEST_RUN
        return is_near and abs(parts.level[other] - parts.level[at]) < abs(residual) / 2

    first = last = at
    while is_with_it(first - 1):
        first -= 1
    while is_with_it(last + 1):
        last += 1
    # The last value may be the first of a new level.
    if last == parts.n - 1 or last - first >= LONGEST_RUN:
        return False
    jumps = [-parts.changes[last], *parts.changes[max(first - 1, 0) : first]]
    are_leaps = parts.is_a_leap(last + 1) and (first == 0 or parts.is_a_leap(first))
    return are_leaps and all(jump / residual > 0.5 for jump in jumps)


def _is_a_peak_of_the_season(parts: Parts, at: int, residual: float) -> bool:
    # A like peak stands out as this one does, or is as high and part of the season already.
    heights = parts.values - parts.trend
    stands_out = (parts.level - parts.smooth) / residual > 0.5
    is_as_high = (heights - heights[at]) / residual > -0.3
    if parts.period and at >= parts.n - FEW:
        # So late, a peak that the season does not foresee would pass for the level.
        return parts.is_in_the_next_cycle(at, stands_out | is_as_high)
    return parts.recurs(at, stands_out | is_as_high) or _is_one_of_even_peaks(parts, at, residual)


def _is_one_of_even_peaks(parts: Parts, at: int, residual: float) -> bool:
    """Whether like peaks come at about even steps through the series, as month ends do."""
    peaks = np.flatnonzero((parts.level - parts.smooth) / residual > 0.5)
    peaks = peaks[np.diff(peaks, prepend=-NEIGHBOURS) > LONGEST_RUN]
    if len(peaks) < 4:
        return False
    gaps = np.diff(peaks)
    is_even = np.abs(gaps / median(gaps) - 1) <= 0.15
    own = int(np.abs(peaks - at).argmin())
    is_in_step = is_even[max(own - 1, 0) : own + 1].any()
    fill_the_series = (len(peaks) + 1) * median(gaps) >= parts.n
    return bool(is_even.mean() > 0.7 and is_in_step and fill_the_series)
