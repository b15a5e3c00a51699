"""Find what would mislead a fit: closures, then outliers, then a level shift or a late jump."""

from dataclasses import replace

import numpy as np

from brownlib._base.checks import Floats
from brownlib.forecasting._auto.adjustments import Events, Shift
from brownlib.forecasting._auto.closed_phases import in_whole_series, open_phases
from brownlib.forecasting._auto.closures import bridged, find_closures
from brownlib.forecasting._auto.decomposition import (
    LONGEST_RUN,
    Parts,
)
from brownlib.forecasting._auto.outliers import find_far_above, find_outliers
from brownlib.forecasting._auto.shifts import find_late_jump, find_shift

_SHORTEST = 7
# With this share of zeros the series is one of rare events, whose size may be anything.
_SHARE_OF_ZEROS = 0.3


def screen(y: Floats, period: int | None) -> Events:
    is_open = open_phases(y, period)
    if is_open.all():
        return _screen(y, period)
    positions = np.flatnonzero(np.resize(is_open, len(y)))
    return in_whole_series(_screen(y[positions], int(is_open.sum())), y, positions.tolist())


def _screen(y: Floats, period: int | None) -> Events:
    if len(y) < _SHORTEST:
        return Events(y)
    parts = Parts(y, period, in_ratios=bool(y.min() > 0))
    closures: dict[int, float] = {}
    if stretches := find_closures(parts):
        # The first bridge rests on a season that the closures have bent. The second does not.
        for _ in range(2):
            closures = bridged(parts, stretches)
            values = Events(y, closures=closures).replaced()
            parts = Parts(values, period, bool(values.min() > 0), closures)
    if np.count_nonzero(parts.y == 0) >= _SHARE_OF_ZEROS * len(y):
        return Events(y)
    outliers, recurring = find_outliers(parts)
    outliers = dict(sorted((find_far_above(parts, period) | outliers).items()))
    if outliers:
        values = Events(parts.y, outliers=outliers).replaced()
        parts = Parts(values, period, parts.in_ratios, closures)
    late_jump = find_late_jump(parts)
    found = Events(y, parts.in_ratios, outliers, closures, recurring, find_shift(parts), late_jump)
    if len(y) - 1 - LONGEST_RUN in closures:
        # The way back is so recent that it may not last. The bridge has taken its size away.
        return replace(found, late_jump=Shift(max(closures) + 1, 0))
    if late_jump and found.has_come_and_gone(late_jump):
        # The likeliest outcome is that this peak ends as the others did.
        usual = parts.in_units(parts.values - late_jump.size)
        latest = {at: float(usual[at]) for at in range(late_jump.at, len(y))}
        return replace(found, outliers=outliers | latest, shift=None)
    return found
