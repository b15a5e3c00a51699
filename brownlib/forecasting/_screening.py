"""Find what would mislead a fit: isolated odd values, shifts of the level, and a far last value.

Medians give the trend and the season, so that an odd value moves neither. Positive series are
judged in logarithms. A jump or a peak that comes round again is part of a season, and is left be.
"""

from dataclasses import dataclass, field
from functools import cached_property
from statistics import NormalDist

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from brownlib._base.checks import Floats
from brownlib.forecasting._periods import longer_periods

# How many standard deviations of the noise make a value odd; in logarithms, at the least.
_FAR, _FAR_IN_LOGS = 7, 4
# A value so many times as large as all near it is judged without logarithms too.
_TOWERING = 2
_SHORTEST = 7
# The running median that an odd value stands out from.
_WINDOW = 7
# More odd values in a row than this are an episode, and more shifts the way of the series.
_LONGEST_RUN, _MOST_SHIFTS = 2, 3
# A shift before so many values, or two cycles, no longer misleads a forecast.
_RECENT = 100
# Up to so many numbers, sorting every window is quicker than starting pandas' running median.
_SORTED_AT_ONCE = 10_000
# With this share of zeros the series is one of rare events, whose size may be anything.
_SHARE_OF_ZEROS = 0.3


@dataclass(frozen=True, eq=False)
class Screening:
    """What was found in the `given` values. Positions count from 0."""

    given: Floats
    # What each odd value would have been if it had followed its neighbours and the season.
    odd: dict[int, float] = field(default_factory=dict)
    # The size of each shift, by the first position after it: in logarithms if `in_ratios`.
    shifts: dict[int, float] = field(default_factory=dict)
    in_ratios: bool = False
    last_is_far: bool = False

    def mended(self) -> Floats:
        """The values with the odd ones replaced, and those before a shift moved by it."""
        values = self.given.copy()
        values[list(self.odd)] = list(self.odd.values())
        return self._moved(values, self._shifts_to_come()) if self.shifts else values

    def at_their_own_level(self, forecasts: Floats) -> Floats:
        """One-step forecasts of the mended values, at the level that was known a step before."""
        to_come = self._shifts_to_come()
        return self._moved(forecasts, -np.r_[to_come[0], to_come[:-1]])

    def variance_of_shifts(self, of_logarithms: bool) -> float:
        """What a step adds to the variance, if shifts go on as often and as large as so far."""
        sizes = np.array(list(self.shifts.values()))
        if self.in_ratios and not of_logarithms:
            sizes = self.given[-1] * -np.expm1(-np.abs(sizes))
        return float(sizes @ sizes) / len(self.given)

    def _shifts_to_come(self) -> Floats:
        to_come = np.zeros(len(self.given))
        for position, size in self.shifts.items():
            to_come[:position] += size
        return to_come

    def _moved(self, values: Floats, by: Floats) -> Floats:
        return values * np.exp(by) if self.in_ratios else values + by


def screen(y: Floats, period: int | None) -> Screening:
    if len(y) < _SHORTEST or np.count_nonzero(y == 0) >= _SHARE_OF_ZEROS * len(y):
        return Screening(y)
    in_ratios = bool(y.min() > 0)
    parts = _Parts(y, period, in_ratios)
    odd = parts.odd_values()
    if in_ratios and (y[:-1] > _TOWERING * y[1:]).any():
        odd = dict(sorted((_towering(y, period) | odd).items()))
    if odd:
        parts = _Parts(Screening(y, odd).mended(), period, in_ratios)
    return Screening(y, odd, parts.shifts(), in_ratios, parts.last_is_far())


def _towering(y: Floats, period: int | None) -> dict[int, float]:
    """Odd values far above all near them, which logarithms miss if other values come near zero."""
    reach = 2 * max(period or 0, _WINDOW)
    found = {}
    for at, expected in _Parts(y, period, in_ratios=False).odd_values().items():
        others = np.r_[y[max(at - reach, 0) : at], y[at + 1 : at + reach]]
        if y[at] > _TOWERING * others.max():
            found[at] = max(expected, float(others.min()))
    return found


class _Parts:
    """A series taken apart by medians."""

    def __init__(self, y: Floats, period: int | None, in_ratios: bool) -> None:
        self.y, self.n, self.in_ratios = y, len(y), in_ratios
        self.values = np.log(y) if self.in_ratios else y
        self.period = period if period and period > 1 else None
        self.cycles = [*filter(None, [self.period]), *longer_periods(period)]
        self.trend = self._trend()
        self.season = season = self._season()
        slope = _median(np.diff(self.values - season))
        # Without its season and its usual change a step, the series is level but for its faults.
        self.regular = season + slope * np.arange(self.n)
        self.level = self.values - self.regular
        self.changes = np.diff(self.level)
        self.smooth = _running_median(self.level, _WINDOW)
        self.noise = self._noise()

    def odd_values(self) -> dict[int, float]:
        residuals = self.level - self.smooth
        expected = self.smooth + self.regular
        expected = np.exp(expected) if self.in_ratios else expected
        far = np.flatnonzero(self._size(residuals) > _FAR * self.noise).tolist()
        return {
            at: float(expected[at])
            for at in far
            if self._stands_alone(at, residuals[at]) and self._is_far(at, residuals[at])
        }

    def shifts(self) -> dict[int, float]:
        """Jumps after which the series stays, for two values or more, where it has jumped to."""
        found = {}
        for before in np.flatnonzero(np.abs(self.changes) > _FAR * 2**0.5 * self.noise).tolist():
            at, jump = before + 1, self.changes[before]
            earlier, later = self.level[max(at - 3, 0) : at], self.level[at : at + _WINDOW]
            if len(earlier) < 3 or len(later) < 2:
                continue
            stays = (np.abs(later - later[0]) < abs(jump) / 2).all()
            was_steady = np.ptp(earlier) < abs(jump) / 2
            is_far = abs(jump) > _FAR * 2**0.5 * self._noise_near(at) and self._is_a_leap(at)
            if stays and was_steady and is_far:
                found[at] = _median(later[:3]) - _median(earlier)
        if len(found) > _MOST_SHIFTS:
            return {}
        jumps = np.r_[0, np.diff(self.values)]
        if any(self._recurs(at, jumps / size > 0.5) for at, size in found.items()):
            return {}
        recent = self.n - max(_RECENT, 2 * (self.period or 0))
        return {at: size for at, size in found.items() if at >= recent}

    def last_is_far(self) -> bool:
        from_recent = self.level[-1] - _median(self.level[-4:-1])
        change = min(self.changes[-1], from_recent, key=abs)
        return self._is_far(self.n - 1, change) and self._is_a_leap(self.n - 1)

    def _trend(self) -> Floats:
        """A running median of whole cycles, taken about a line so that it holds at the ends too."""
        lag = self.period if self.period and self.period < self.n else 1
        line = _median(self.values[lag:] - self.values[:-lag]) / lag * np.arange(self.n)
        whole_cycles = _WINDOW + -_WINDOW % lag
        return line + _running_median(self.values - line, whole_cycles)

    def _season(self) -> Floats:
        """The median of each phase about the trend. Under three cycles there is no majority."""
        if not self.period or self.n < 3 * self.period:
            return np.zeros(self.n)
        padded = np.r_[self.values - self.trend, np.full(-self.n % self.period, np.nan)]
        # Sorting puts the padding last.
        by_phase = np.sort(padded.reshape(-1, self.period), axis=0)
        counts, phases = (~np.isnan(by_phase)).sum(axis=0), np.arange(self.period)
        medians = (by_phase[(counts - 1) // 2, phases] + by_phase[counts // 2, phases]) / 2
        return np.resize(medians, self.n)

    def _noise(self) -> float:
        """The standard deviation of a value, from the changes but for the largest tenth."""
        sizes = np.sort(np.abs(self.changes))
        # Two odd values make four large changes.
        rank = max(min(int(0.9 * len(sizes)), len(sizes) - 5), len(sizes) // 2)
        if_normal = NormalDist().inv_cdf(0.5 + (rank + 0.5) / len(sizes) / 2)
        # The estimate is unsure on few values, and too low if they also gave a season.
        unused = self.n - (self.period if self.period and self.n >= 3 * self.period else 0)
        caution = (1 + 4 / self.n) * self.n / unused
        noise = caution * sizes[rank] / if_normal / 2**0.5
        # A series that is otherwise exact is still allowed its rounding.
        rounding = 1e-3 if self.in_ratios else 1e-3 * _median(np.abs(self.y))
        return float(max(noise, rounding))

    def _noise_near(self, at: int) -> float:
        """`noise`, or that of the neighbours or of this phase, where it is larger."""
        spreads = [self.changes[max(at - _WINDOW - 1, 0) : at + _WINDOW]]
        if self.period and self.n >= 5 * self.period:
            spreads.append(self.changes[(at - 1) % self.period :: self.period])
        noises = [1.4826 / 2**0.5 * _median(np.abs(changes)) for changes in spreads]
        nearby = self.y[max(at - _WINDOW, 0) : at + _WINDOW]
        if not (nearby % 1).any():
            # Counts move by one at the least.
            noises.append(0.5 / _median(nearby) if self.in_ratios else 0.5)
        return max(self.noise, *noises)

    def _size(self, residuals: Floats | float) -> Floats:
        """Logarithms understate a value that is far too large. That is judged by its root."""
        if not self.in_ratios:
            return np.abs(residuals)
        by_root = 2 * np.expm1(np.minimum(residuals, 100) / 2)
        return np.clip(by_root, np.abs(residuals), _FAR / _FAR_IN_LOGS * np.abs(residuals))

    def _stands_alone(self, at: int, residual: float) -> bool:
        """Whether the series jumps to this value, or to it and the one beside it, and back."""

        def is_with_it(other: int) -> bool:
            is_near = 0 <= other < self.n and abs(other - at) <= _LONGEST_RUN
            return is_near and abs(self.level[other] - self.level[at]) < abs(residual) / 2

        first = last = at
        while is_with_it(first - 1):
            first -= 1
        while is_with_it(last + 1):
            last += 1
        # The last value may be the first of a new level.
        if last == self.n - 1 or last - first >= _LONGEST_RUN:
            return False
        jumps = [-self.changes[last], *self.changes[max(first - 1, 0) : first]]
        are_leaps = self._is_a_leap(last + 1) and (first == 0 or self._is_a_leap(first))
        return are_leaps and all(jump / residual > 0.5 for jump in jumps)

    def _is_far(self, at: int, residual: float) -> bool:
        if self._size(residual) <= _FAR * self._noise_near(at):
            return False
        nearby = self.y[max(at - _WINDOW, 0) : at + _WINDOW]
        if _median(nearby) == 0 and self.y.min() >= 0:
            return False
        # A like peak stands out as this one does, or is as high and part of the season already.
        heights = self.values - self.trend
        stands_out = (self.level - self.smooth) / residual > 0.5
        is_as_high = (heights - heights[at]) / residual > -0.3
        return not self._recurs(at, stands_out | is_as_high)

    def _is_a_leap(self, at: int) -> bool:
        """Whether the step to this value is large in the series' own units too.

        In logarithms any step near zero is large, also on a straight line.
        """
        if not self.in_ratios:
            return True
        first = max(at - _WINDOW, 0)
        nearby = slice(first, at + _WINDOW)
        without_ratios = np.exp(self.values[nearby] - self.season[nearby])
        for adjusted in (without_ratios, self._without_differences[nearby]):
            steps = np.abs(np.diff(adjusted))
            if steps[at - 1 - first] <= _FAR / 2 * _median(steps):
                return False
        return True

    @cached_property
    def _without_differences(self) -> Floats:
        """The series less an additive season, which logarithms would have bent."""
        return self.y - _Parts(self.y, self.period, in_ratios=False).season

    def _recurs(self, at: int, is_alike: NDArray[np.bool_]) -> bool:
        """Whether something like it is at this phase of the next cycle, or near it in most."""

        def in_other_cycles(length: int, leeway: int, reach: int) -> list[bool]:
            times = (at + count * length for count in range(-reach, reach + 1) if count)
            inside = (time for time in times if 0 <= time < self.n)
            return [any(is_alike[max(time - leeway, 0) : time + leeway + 1]) for time in inside]

        for length in self.cycles:
            # A year is no whole number of weeks, and Easter moves by a tenth of one.
            if any(in_other_cycles(length, leeway=int(length > 50), reach=1)):
                return True
        distances = np.abs(np.flatnonzero(is_alike) - at)
        nearest = sorted(distances[distances > _LONGEST_RUN].tolist())[:1]
        for length in [*self.cycles, *nearest]:
            found = in_other_cycles(length, leeway=round(length / 10), reach=3)
            in_most = 2 * sum(found) > len(found) and length in self.cycles
            in_several = sum(found) >= max(2, len(found) / 2)
            if in_most or in_several:
                return True
        return False


def _median(values: Floats) -> float:
    """As `numpy.median`, at a fraction of its cost on a few values."""
    ordered = np.sort(values)
    return float(ordered[(len(values) - 1) // 2] + ordered[len(values) // 2]) / 2


def _running_median(values: Floats, window: int) -> Floats:
    """Near an end, where the window does not fit, the first or last whole window serves."""
    window = min(window, len(values))
    starts = np.arange(len(values) - window + 1)
    if len(starts) * window < _SORTED_AT_ONCE:
        windows = np.sort(values[starts[:, None] + np.arange(window)])
        medians = (windows[:, (window - 1) // 2] + windows[:, window // 2]) / 2
    else:
        medians = pd.Series(values).rolling(window).median().to_numpy()[window - 1 :]
    return medians.take(np.arange(len(values)) - window // 2, mode="clip")
