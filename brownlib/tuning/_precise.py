"""Roots that floating point cannot settle, found in decimal arithmetic of 120 digits or more.

This is for double and nearly double roots, and for roots at the very ends of the range.
Coefficients are listed from the lowest power up.
"""

import math
from decimal import Context, Decimal, localcontext
from itertools import accumulate, pairwise

_DIGITS = 120
# A value this small, next to the terms that it sums, is zero.
_ZERO = Decimal("1e-90")
_ROOT_TOLERANCE = Decimal("1e-100")


def as_written(value: float) -> Decimal:
    """The decimal that `value` was typed as, if it has up to 12 digits; else its binary value.

    So 14.91 − 14.71 is exactly 0.2, as the owner of the data would expect.
    """
    text = f"{value:.12g}"
    return Decimal(text) if float(text) == value else Decimal(value)


def exact_sum(terms: list[float]) -> Decimal:
    """The sum of the terms as written."""
    with localcontext(Context(prec=_DIGITS)):
        return sum((as_written(term) for term in terms if term), Decimal(0))


def sign_at(coefficients: list[Decimal], x: float) -> int:
    """The sign of the polynomial at `x`."""
    with localcontext(Context(prec=_DIGITS, Emin=-(10**9))):
        return _sign(coefficients, [abs(c) for c in coefficients], Decimal(x))


def roots_between(coefficients: list[Decimal], low: float, high: float) -> list[float]:
    """The distinct roots in [low, high], a small part of [−1, 1]."""
    with localcontext(Context(prec=_DIGITS, Emin=-(10**9))) as context:
        sizes = [abs(c) for c in coefficients]
        centre, radius = (Decimal(low) + Decimal(high)) / 2, (Decimal(high) - Decimal(low)) / 2
        # By Cauchy's estimate the Taylor terms fall by radius / reach each, from Σ|c|.
        reach = max(1 - abs(centre), Decimal(1) / len(coefficients))
        digits = context.prec + (sum(sizes) / _value(sizes, abs(centre))).adjusted()
        terms = len(coefficients)
        if radius < reach / 2:
            terms = min(terms, math.ceil(digits / math.log10(reach / radius)) + 1)
        local = _taylor(coefficients, centre, terms)
        local_sizes = _taylor(sizes, abs(centre), terms)
        return [float(centre + x) for x in _roots(local, local_sizes, radius)]


def _value(coefficients: list[Decimal], x: Decimal) -> Decimal:
    total = Decimal(0)
    for c in reversed(coefficients):
        total = total * x + c
    return total


def _sign(coefficients: list[Decimal], sizes: list[Decimal], x: Decimal) -> int:
    value = _value(coefficients, x)
    return 0 if abs(value) <= _ZERO * _value(sizes, abs(x)) else int(value.compare(0))


def _derivative(coefficients: list[Decimal]) -> list[Decimal]:
    return [k * c for k, c in enumerate(coefficients)][1:]


def _taylor(coefficients: list[Decimal], centre: Decimal, terms: int) -> list[Decimal]:
    """The first Taylor coefficients about `centre`, by repeated synthetic division."""
    quotient, local = coefficients[::-1], []
    for _ in range(terms):
        quotient = list(accumulate(quotient, lambda total, c: total * centre + c))
        local.append(quotient.pop())
    return local


def _roots(coefficients: list[Decimal], sizes: list[Decimal], radius: Decimal) -> list[Decimal]:
    """The roots in ±`radius`. By Rolle's theorem those of the derivative separate them."""
    chain = []
    while len(coefficients) > 1:
        swing = radius * _value([abs(c) for c in coefficients[1:]], radius)
        if abs(coefficients[0]) > swing + _ZERO * _value(sizes, radius):
            break
        chain.append((coefficients, sizes))
        coefficients, sizes = _derivative(coefficients), _derivative(sizes)
    roots: list[Decimal] = []
    for coefficients, sizes in reversed(chain):
        signs = {x: _sign(coefficients, sizes, x) for x in sorted({-radius, *roots, radius})}
        roots = [x for x, sign in signs.items() if sign == 0]
        for a, b in pairwise(signs):
            if signs[a] * signs[b] < 0:
                roots.append(_bisect(coefficients, a, b, signs[a]))
    return sorted(roots)


def _bisect(coefficients: list[Decimal], low: Decimal, high: Decimal, sign_at_low: int) -> Decimal:
    while high - low > _ROOT_TOLERANCE:
        middle = (low + high) / 2
        if _value(coefficients, middle) * sign_at_low > 0:
            low = middle
        else:
            high = middle
    return (low + high) / 2
