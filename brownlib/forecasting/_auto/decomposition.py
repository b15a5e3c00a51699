"""A series taken apart into trend, season and noise, and what counts as far from them.

Medians give the trend and the season, so that an outlier moves neither. Positive series are
judged in logarithms. A jump or a peak that comes round again is part of a season.
"""

from collections.abc import Collection
from functools import cached_property
from statistics import NormalDist

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from brownlib._base.checks import Floats
from brownlib.forecasting._auto.periods import longer_periods

# How many standard deviations of the noise make a value an outlier; in logarithms, at the least.
FAR, _FAR_IN_LOGS = 7, 4
# The same for a jump, which further values or a fit must confirm.
FAR_JUMP = 5
# The window of the running median that an outlier stands out from.
NEIGHBOURS = 7
# More outliers in a row than this may be a closure.
LONGEST_RUN = 2
# So many values after a jump are too few to tell whether it lasts.
FEW = 4
# Up to so many numbers, sorting every window is quicker than starting pandas' running median.
_SORTED_AT_ONCE = 10_000


class Parts:
    """A series taken apart by medians. Values in `bridges` say nothing of its season or noise."""

    def __init__(
        self, y: Floats, period: int | None, in_ratios: bool, bridges: Collection[int] = ()
    ) -> None:
        self.bridges = list(bridges)
        self.y, self.n, self.in_ratios = y, len(y), in_ratios
        self.values = np.log(y) if self.in_ratios else y
        self.period = period if period and period > 1 else None
        self.longer = longer_periods(period)
        lag = self.period if self.period and 2 * self.period <= self.n else min(self.n // 4, 12)
        self.line = median(self.values[lag:] - self.values[:-lag]) / lag * np.arange(self.n)
        self.trend = self._trend()
        self.season = self._season()
        # Without its season and its usual change a step, the series is level but for its events.
        self.regular = self.season + self.line
        self.level = self.values - self.regular
        self.changes = np.diff(self.level)
        self.smooth = running_median(self.level, NEIGHBOURS)
        self.noise = self._noise()

    def in_units(self, values: Floats) -> Floats:
        return np.exp(values) if self.in_ratios else values

    def before(self, at: int) -> float:
        return median(self.level[max(at - 3, 0) : at])

    def after(self, at: int) -> float:
        return median(self.level[at : at + 3])

    def jumps(self) -> NDArray[np.intp]:
        """The positions, but for the last, that the series reaches by a large change."""
        return np.flatnonzero(np.abs(self.changes[:-1]) > FAR / 2 * self.noise) + 1

    def size_of_jump(self, at: int) -> float:
        """How far the level moves at this position; 0 unless that is far, and by a leap."""
        size = self.after(at) - self.before(at)
        if size * self.changes[at - 1] <= 0 or abs(size) <= FAR_JUMP * self.noise:
            return 0
        is_far = abs(size) > FAR_JUMP * self._noise_near(at)
        return size if is_far and self.is_a_leap(at) else 0

    def size(self, residuals: Floats | float) -> Floats:
        """Logarithms understate a value that is far too large. That is judged by its root."""
        if not self.in_ratios:
            return np.abs(residuals)
        by_root = 2 * np.expm1(np.minimum(residuals, 100) / 2)
        return np.clip(by_root, np.abs(residuals), FAR / _FAR_IN_LOGS * np.abs(residuals))

    def is_far(self, at: int, residual: float, far: float = FAR) -> bool:
        if self.size(residual) <= far * self._noise_near(at):
            return False
        is_among_zeros = median(self.y[max(at - NEIGHBOURS, 0) : at + NEIGHBOURS]) == 0
        return not (is_among_zeros and self.y.min() >= 0)

    def is_a_leap(self, at: int) -> bool:
        """Whether the step to this value is large in the series' own units too.

        In logarithms any step near zero is large, also on a straight line.
        """
        if not self.in_ratios:
            return True
        first = max(at - NEIGHBOURS, 0)
        nearby = slice(first, at + NEIGHBOURS)
        without_ratios = np.exp(self.values[nearby] - self.season[nearby])
        for adjusted in (without_ratios, self._without_differences[nearby]):
            steps = np.abs(np.diff(adjusted))
            if steps[at - 1 - first] <= FAR / 2 * median(steps):
                return False
        return True

    def jump_recurs(self, at: int) -> bool:
        return self.recurs(at, np.r_[0, self.changes] / self.changes[at - 1] > 0.5)

    def recurs(self, at: int, is_alike: NDArray[np.bool_]) -> bool:
        """Whether its like is at this phase of the next cycle, or near it in most cycles."""
        for length in filter(None, [self.period, *self.longer]):
            # A year is no whole number of weeks, and Easter moves by a tenth of one.
            found = _in_other_cycles(is_alike, at, length, leeway=round(length / 10), reach=3)
            if 2 * sum(found) > len(found):
                return True
        return self.is_in_the_next_cycle(at, is_alike)

    def is_in_the_next_cycle(self, at: int, is_alike: NDArray[np.bool_]) -> bool:
        if not self.period:
            return False
        return any(_in_other_cycles(is_alike, at, self.period, int(self.period > 50), reach=1))

    def _trend(self) -> Floats:
        """A running median of whole cycles, taken about a line so that it holds at the ends too."""
        whole_cycles = NEIGHBOURS + -NEIGHBOURS % (self.period or 1)
        return self.line + running_median(self.values - self.line, whole_cycles)

    def _season(self) -> Floats:
        """The median of each phase about the trend. Under three cycles there is no majority."""
        if not self.period or self.n < 3 * self.period:
            return np.zeros(self.n)
        padded = np.r_[self.values - self.trend, np.full(-self.n % self.period, np.nan)]
        padded[self.bridges] = np.nan
        # Sorting puts what is unknown last.
        by_phase = np.sort(padded.reshape(-1, self.period), axis=0)
        counts, phases = (~np.isnan(by_phase)).sum(axis=0), np.arange(self.period)
        # Of two middle values the milder counts: a peak in half of the cycles has no majority.
        medians = np.clip(0, by_phase[(counts - 1) // 2, phases], by_phase[counts // 2, phases])
        return np.resize(np.where(counts, medians, 0), self.n)

    def _noise(self) -> float:
        """The standard deviation of a value, from the changes but for the largest tenth.

        Those that are far by the median's measure are left out first, however many they are.
        """
        sizes = np.sort(np.abs(np.delete(self.changes, self.bridges)))
        if usual := median(sizes):
            sizes = sizes[sizes <= 2 * FAR * usual]
        # Two outliers make four large changes, so at least as many are left out.
        below_the_largest = min(int(0.9 * len(sizes)), len(sizes) - 5)
        rank = max(below_the_largest, len(sizes) // 2)
        if_normal = NormalDist().inv_cdf(0.5 + (rank + 0.5) / len(sizes) / 2)
        # The estimate is unsure on few values, and too low if they also gave a season.
        unused = self.n - (self.period if self.period and self.n >= 3 * self.period else 0)
        caution = (1 + 4 / self.n) * self.n / unused
        noise = caution * sizes[rank] / if_normal / 2**0.5
        # A series that is otherwise exact is still allowed its rounding.
        rounding = 1e-3 if self.in_ratios else 1e-3 * median(np.abs(self.y))
        return float(max(noise, rounding))

    def _noise_near(self, at: int) -> float:
        """`noise`, or that of the neighbours or of this phase, where it is clearly larger."""
        spreads = [self.changes[max(at - NEIGHBOURS - 1, 0) : at + NEIGHBOURS]]
        if self.period and self.n >= 5 * self.period:
            spreads.append(self.changes[(at - 1) % self.period :: self.period])
        # A median change is about one standard deviation. So few of them are discounted by a third.
        noises = [2 / 3 * median(np.abs(changes)) for changes in spreads]
        nearby = self.y[max(at - NEIGHBOURS, 0) : at + NEIGHBOURS]
        if not (nearby % 1).any():
            # Counts move by one at the least.
            noises.append(0.5 / median(nearby) if self.in_ratios else 0.5)
        return max(self.noise, *noises)

    @cached_property
    def _without_differences(self) -> Floats:
        """The series less an additive season, which logarithms would have bent."""
        return self.y - Parts(self.y, self.period, in_ratios=False).season


def _in_other_cycles(
    is_alike: NDArray[np.bool_], at: int, length: int, leeway: int, reach: int
) -> list[bool]:
    """For each cycle within `reach`, whether this position has its like at about that phase."""
    times = (at + count * length for count in range(-reach, reach + 1) if count)
    inside = (time for time in times if 0 <= time < len(is_alike))
    return [any(is_alike[max(time - leeway, 0) : time + leeway + 1]) for time in inside]


def median(values: NDArray[np.number]) -> float:
    """As `numpy.median`, at a fraction of its cost on a few values."""
    ordered = np.sort(values)
    return float(ordered[(len(values) - 1) // 2] + ordered[len(values) // 2]) / 2


def running_median(values: Floats, window: int) -> Floats:
    """Near an end, where the window does not fit, the first or last whole window serves."""
    window = min(window, len(values))
    starts = np.arange(len(values) - window + 1)
    if len(starts) * window < _SORTED_AT_ONCE:
        windows = np.sort(values[starts[:, None] + np.arange(window)])
        medians = (windows[:, (window - 1) // 2] + windows[:, window // 2]) / 2
    else:
        medians = pd.Series(values).rolling(window).median().to_numpy()[window - 1 :]
    return medians.take(np.arange(len(values)) - window // 2, mode="clip")
