"""The start by least squares, together with the constants.

For given constants the errors of a linear model are affine in its start. So a run from a rough
start, and one more for each state moved a little, give the best start by one small linear solve.
For Winters' model, which is not linear, that is a step of Gauss and Newton, and is repeated.
"""

import numpy as np

from brownlib._base.checks import Floats
from brownlib.models.catalogue import Model, States
from brownlib.models.smoothers import Number
from brownlib.tuning.least_squares import (
    Bounds,
    Estimate,
    SumOfSquares,
    best_constants,
    error_blocks,
)

# Up to this many values times unknown states, every trial of the search gets its own best start.
# Past it, the constants and the start take turns, as the solves would cost too much.
_SOLVED_IN_SEARCH = 4000
# How many runs go side by side, which bounds the memory.
_RUNS = 8192
# Keeps the solve regular where a state changes no error.
_RIDGE = 1e-12


class _FromBestStart(SumOfSquares):
    """The SSE of each trial from the best start for it. Only the `open_states` may move."""

    def __init__(
        self, model: Model, y: Floats, start: States, open_states: list[str], depth: int
    ) -> None:
        super().__init__(model, y, start, depth)
        self.given = {name: state for name, state in start.items() if name not in open_states}
        self.moves = _moves(self.start, open_states)
        self.unknowns = len(self.moves["level"])
        self.size = 1e-6 if model.multiplicative else 1.0

    def __call__(self, constants: dict[str, Number]) -> Floats:
        trials = np.array(np.broadcast_arrays(*constants.values())).reshape(len(constants), -1)
        pieces = 1 + trials.shape[1] * self.unknowns // _RUNS
        totals = []
        for piece in np.array_split(trials, pieces, axis=1):
            some = dict(zip(constants, piece, strict=True))
            totals.append(self.from_start(some, self._moved(self._best_steps(some))))
        return np.concatenate(totals)

    def settle(self, constants: dict[str, float]) -> States:
        """Move to the best start for one set of constants, and return it in the series' units."""
        trial = {name: np.array([value]) for name, value in constants.items()}
        for _ in range(8 if self.model.multiplicative else 1):
            # A whole step can overshoot, so shorter ones and none are tried beside it.
            steps = np.array([[1], [0.5], [0.1], [0]]) * self._best_steps(trial)
            starts = self._moved(steps)
            totals = self.from_start({name: v.repeat(4) for name, v in trial.items()}, starts)
            self.start = {name: state[..., totals.argmin()] for name, state in starts.items()}
            if totals.min() >= totals[-1] * (1 - 1e-9):
                break
        start: States = {name: state * self.scale for name, state in self.start.items()}
        start["level"] += self.origin
        if self.model.multiplicative:
            start["seasonal"] = self.start["seasonal"]
        return {
            name: s if name == "seasonal" else float(s) for name, s in start.items()
        } | self.given

    def _moved(self, steps: Floats) -> States:
        """The start after `steps`, which has a row a run and a column an unknown."""
        return {name: (state + steps @ self.moves[name]).T for name, state in self.start.items()}

    def _best_steps(self, constants: dict[str, Floats]) -> Floats:
        """For each trial, the steps to the start with the least SSE over all values."""
        trials, k = len(constants["alpha"]), self.unknowns
        probes = self._moved(self.size * np.eye(k + 1, k, -1))
        smoother = self.model.build({name: c[:, None] for name, c in constants.items()}, probes)
        products = np.zeros((trials, k + 1, k + 1))
        with np.errstate(all="ignore"):
            for errors in error_blocks(smoother, self.y, (trials, k + 1)):
                errors[..., 1:] = (errors[..., 1:] - errors[..., :1]) / self.size
                products += errors.transpose(1, 2, 0) @ errors.transpose(1, 0, 2)
        products[~(np.abs(products).max(axis=(1, 2)) < 1e200)] = 0
        normal, right = products[:, 1:, 1:], products[:, 1:, :1]
        normal = normal + _RIDGE * np.eye(k) * (1 + normal)
        return np.linalg.solve(normal, -right)[..., 0].astype(float)


def _moves(start: States, open_states: list[str]) -> dict[str, Floats]:
    """What a step of one in each unknown, a row each, adds to each state."""
    sizes = [np.size(start[name]) for name in start]
    owners = np.repeat(list(start), sizes)
    moves = np.eye(len(owners))[np.isin(owners, open_states)]
    if "seasonal" in open_states and "level" in open_states:
        # The level can stand in for a shift of all indices, so their sum is kept.
        moves[:, -1] -= moves[:, owners == "seasonal"].sum(axis=1)
        moves = moves[:-1]
    columns = {name: moves[:, owners == name] for name in start}
    return {name: part if name == "seasonal" else part[:, 0] for name, part in columns.items()}


def best_fit(
    model: Model,
    y: Floats,
    start: States,
    open_states: list[str],
    depth: int,
    given: dict[str, float],
    free: Bounds,
) -> tuple[Estimate, States]:
    """The `free` constants and the `open_states` of `start` that have the least SSE together."""
    sse = _FromBestStart(model, y, start, open_states, depth)
    if not free:
        return Estimate({}), sse.settle(given)
    in_search = len(y) * sse.unknowns <= _SOLVED_IN_SEARCH
    exact = in_search and not model.multiplicative
    for _ in range(1 if exact else 2):
        found = best_constants(
            sse if in_search else SumOfSquares(model, y, start, depth), given, free
        )
        start = sse.settle(given | found.constants)
    return found, start
