"""Bounds on the logarithm, which every potential argument rests on.

Taken as given: a function whose derivative is non-negative on an interval does not fall there.
"""

from sympy import Rational, diff, limit, log, oo, symbols

from proofs.kit import at_least, below, identity, least_at_zero, theorem

x, a, u = symbols("x a u", real=True)
y = symbols("y", positive=True)


@theorem
def tangent(slope=1):
    """ln(1 + u) ≤ u for all u > −1."""
    least_at_zero(slope * u - log(1 + u), u, {u: (-1, oo)})


@theorem
def inequality_6(factor=2):
    """−x − x²/(2(1 − a)) ≤ ln(1 − x) ≤ −x for |x| ≤ a < 1 (Goemans, inequality (6))."""
    tangent()
    least_at_zero(log(1 - x) + x + x**2 / (factor * (1 - a)), x, {x: (-a, a), a: (0, 1)})


@theorem
def odd_part(slope=2):
    """ln(1 + x) − ln(1 − x) ≥ 2x for 0 ≤ x < 1."""
    least_at_zero(log(1 + x) - log(1 - x) - slope * x, x, {x: (0, 1)})


def curvature(u):
    """The K with ln(1 + u) = u − K u²."""
    return (u - log(1 + u)) / u**2


@theorem
def parabola(direction=-1):
    """K(u) = (u − ln(1 + u))/u² falls, so ln(1 + u) ≥ u − K(u₀) u² for all u ≥ u₀ > −1."""
    # N is 0 at 0 and rises, so it has the sign of u, and K′ = −N/u³ is never positive.
    N = 2 * (u - log(1 + u)) - u**2 / (1 + u)
    identity(diff(curvature(u), u), direction * N / u**3)
    identity(N.subs(u, 0), 0)
    at_least(diff(N, u), 0, {u: (-1, oo)})
    identity(limit(curvature(u), u, 0, "+-"), Rational(1, 2))  # K has no jump at 0


@theorem
def below_the_root(factor=Rational(3, 4)):
    """ln n ≤ (3/4)√n for all n > 0."""
    # With n = y², the difference falls until y = 2/factor and rises after it.
    difference, turn = factor * y - 2 * log(y), 2 / factor
    at_least(diff(difference, y) * (y - turn), 0)
    below(0, difference.subs(y, turn))
