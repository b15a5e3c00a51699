"""Roots that floating point cannot settle, found in decimal arithmetic of 120 digits.

This is for double and nearly double roots, and for roots at the very ends of the range.
Coefficients are listed from the lowest power up.
"""

from decimal import Context, Decimal, localcontext
from itertools import accumulate, pairwise

import numpy as np

WRITTEN_DIGITS = 12
_DIGITS = 120
# A value this small, next to the terms that it sums, is zero.
_ZERO = Decimal("1e-90")
_NEGLIGIBLE = 1e-110
_ROOT_TOLERANCE = Decimal("1e-100")


def as_written(value: float) -> Decimal:
    """The decimal that `value` was typed as, if it has up to 12 digits; else its binary value.

    So 14.91 − 14.71 is exactly 0.2, as the owner of the data would expect.
    """
    text = f"{value:.{WRITTEN_DIGITS}g}"
    return Decimal(text) if float(text) == value else Decimal(value)


def exact_sum(terms: list[float]) -> Decimal:
    """The sum of the terms as written."""
    with localcontext(Context(prec=_DIGITS)):
        return sum((as_written(term) for term in terms if term), Decimal(0))


def sign_at(coefficients: list[Decimal], x: float) -> int:
    """The sign of the polynomial at `x`."""
    with localcontext(Context(prec=_DIGITS)):
        size = _value([abs(c) for c in coefficients], Decimal(abs(x)))
        return _sign(_value(coefficients, Decimal(x)), size)


def roots_between(coefficients: list[Decimal], low: float, high: float) -> list[float]:
    """The distinct roots in [low, high], a small part of [−1, 1]."""
    with localcontext(Context(prec=_DIGITS)):
        centre, radius = (Decimal(low) + Decimal(high)) / 2, (Decimal(high) - Decimal(low)) / 2
        used, sizes = _taylor_sizes(coefficients, max(abs(low), abs(high)), float(radius))
        # The Taylor series in (x − centre) / radius, by repeated synthetic division.
        quotient, local = coefficients[:used][::-1], []
        for order in range(min(used, len(sizes))):
            quotient = list(accumulate(quotient, lambda total, c: total * centre + c))
            local.append(quotient.pop() * radius**order)
        return [float(centre + radius * x) for x in _roots(local, sizes)]


def _taylor_sizes(
    coefficients: list[Decimal], outer: float, radius: float
) -> tuple[int, list[Decimal]]:
    """How many coefficients matter within ±`outer`, and bounds on the Taylor terms that do."""
    orders = np.arange(len(coefficients))
    terms = np.abs(np.array(coefficients, dtype=float)) * outer**orders
    total = terms.sum()
    terms /= total
    used = int(np.flatnonzero(terms > _NEGLIGIBLE)[-1]) + 1
    sizes: list[Decimal] = []
    # Each bound is also Lagrange's bound on all the terms from there on.
    while (size := terms[:used].sum()) > _NEGLIGIBLE:
        terms[:used] *= (orders[:used] - len(sizes)) / (len(sizes) + 1) * radius / outer
        sizes.append(Decimal(total) * Decimal(size))
    return used, sizes


def _value(coefficients: list[Decimal], x: Decimal) -> Decimal:
    total = Decimal(0)
    for c in reversed(coefficients):
        total = total * x + c
    return total


def _sign(value: Decimal, size: Decimal) -> int:
    return 0 if abs(value) <= _ZERO * size else int(value.compare(0))


def _roots(coefficients: list[Decimal], sizes: list[Decimal]) -> list[Decimal]:
    """The roots in [−1, 1]. By Rolle's theorem those of the derivative separate them."""
    chain = []
    while len(coefficients) > 1:
        if abs(coefficients[0]) > sum(abs(c) for c in coefficients[1:]) + _ZERO * sizes[0]:
            break
        chain.append((coefficients, sizes[0]))
        coefficients, sizes = _derivative(coefficients), _derivative(sizes)
    roots: list[Decimal] = []
    for coefficients, size in reversed(chain):
        points = sorted({Decimal(-1), *roots, Decimal(1)})
        signs = {x: _sign(_value(coefficients, x), size) for x in points}
        roots = [x for x in points if signs[x] == 0]
        for a, b in pairwise(points):
            if signs[a] * signs[b] < 0:
                roots.append(_bisect(coefficients, a, b, signs[a]))
    return sorted(roots)


def _derivative(coefficients: list[Decimal]) -> list[Decimal]:
    return [k * c for k, c in enumerate(coefficients)][1:]


def _bisect(coefficients: list[Decimal], low: Decimal, high: Decimal, sign_at_low: int) -> Decimal:
    while high - low > _ROOT_TOLERANCE:
        middle = (low + high) / 2
        if _value(coefficients, middle) * sign_at_low > 0:
            low = middle
        else:
            high = middle
    return (low + high) / 2
