"""`combined`: the mean of three smoothers, with an interval that allows for their disagreement."""

from dataclasses import dataclass

import numpy as np

from brownlib._base.checks import Floats
from brownlib.forecasting._estimating.members import fit_members
from brownlib.forecasting._estimating.single import ON_LOGARITHMS
from brownlib.forecasting._output import intervals
from brownlib.forecasting._output.fitted import Fitted
from brownlib.forecasting.request import Request, refuse_unsuitable
from brownlib.models.catalogue import COMBINED
from brownlib.models.smoothers import Mean


@dataclass(frozen=True, eq=False, repr=False)
class Combined(Fitted):
    """A fit whose forecasts are the mean of those of its `members`."""

    def states(self) -> dict[str, Floats]:
        return {name: member.forecasts for name, member in self.members.items()}

    def with_members(self, members: dict[str, Fitted]) -> Fitted:
        """The same combination of other fits."""
        return mean_of(members)

    def ahead(self, h: int) -> Floats:
        return np.mean([member.ahead(h) for member in self.members.values()], axis=0)

    def band(self, h: int, coverage: float) -> tuple[Floats, Floats, Floats]:
        """The variance is the mean of the members' own, plus that between their forecasts."""
        members, n = list(self.members.values()), len(self.y)
        forecasts = np.array([member.ahead(h) for member in members])
        ahead = forecasts.sum(axis=0) / len(members)
        # In this unit no square overflows or underflows.
        values = self.modelled()
        unit = float(np.abs(values).max()) or 1.0
        scales, freedom = self.scales(h), max(n - self.unknowns, 1)

        errors = (values - [member.forecasts for member in members]) / (unit * scales[:n])
        one_step = _recent_mean(errors**2) * n / freedom
        growth = np.array([_growth(member, h) for member in members])
        within = one_step @ growth / len(members) * scales[n:] ** 2
        between = np.square((forecasts - ahead) / unit).sum(axis=0) / (len(members) - 1)
        # A variance that leans on recent errors is about as sure as one from half as many.
        t = intervals.student(min(freedom, 1 + freedom / 2), coverage)
        margin = t * unit * np.sqrt(within + between)
        return ahead, ahead - margin, ahead + margin


def _recent_mean(rows: Floats) -> Floats:
    """The mean of each row, with weights that halve every quarter of it, or every six values."""
    n = rows.shape[1]
    weights = 0.5 ** (np.arange(n)[::-1] / max(n / 4, 6))
    return rows @ weights / weights.sum()


def _growth(member: Fitted, h: int) -> Floats:
    """The variance of each step's error, in units of that of a past one-step error.

    A slope estimated from n moves of the level, each α times an error, adds (hα)²/n. It counts
    twice, since the slope to come is taken to differ from the true one so far by as much again.
    """
    wrong_slope = (np.arange(1, h + 1) * member.params["alpha"]) ** 2 / len(member.y)
    return intervals.variance_growth(member.at_rest(), h) + 2 * wrong_slope


def combine(y: Floats, request: Request) -> Fitted:
    """`combined`, fitted to checked values."""
    refuse_unsuitable(COMBINED, y, request)
    return mean_of(fit_members(y, request))


def mean_of(members: dict[str, Fitted]) -> Fitted:
    """The combination of fits to one series."""
    theta = members["theta"]
    forecasts = np.mean([member.forecasts for member in members.values()], axis=0)
    return Combined(
        model="combined",
        params={},
        initial={},
        sse=float(np.square(theta.modelled() - forecasts).sum()),
        depth=theta.depth,
        members=members,
        notes=(ON_LOGARITHMS,) if theta.log else (),
        y=theta.y,
        forecasts=forecasts,
        smoother=Mean([member.smoother for member in members.values()]),
        unknowns=theta.unknowns,
        log=theta.log,
        season=theta.season,
    )
