"""Karmarkar's step of α/n lowers the potential by 5/24 ≥ 1/5, in every dimension n.

The step is y = e/n + (α/n) d/‖d‖ in the scaled space, and v is the objective at the centre e/n.

Taken as given: by Cauchy-Schwarz, the objective falls by at most ‖d‖ for each unit of distance
within the feasible plane; by the mean inequality, Σ ln xⱼ is largest at the centre of the simplex.
"""

from sympy import Rational, log, oo, symbols

from proofs import logarithm
from proofs.kit import at_least, below, identity, least_at_zero, summed, theorem

n, alpha, v, R, norm, squares, L = symbols("n alpha v R norm squares L", positive=True)
t = symbols("t", real=True)


@theorem
def radii(outer=(n - 1) / n, inner=1 / (n * (n - 1))):
    """The simplex has circumradius √((n − 1)/n) < 1 and inradius 1/√(n(n − 1)) > 1/n."""
    identity((1 - 1 / n) ** 2 + (n - 1) / n**2, outer)  # from the centre to a vertex
    identity(1 / n**2 + (n - 1) * (1 / (n - 1) - 1 / n) ** 2, inner)  # to the centre of a facet
    at_least(1, outer, {n: (2, oo)})
    at_least(inner, 1 / n**2, {n: (2, oo)})


@theorem
def lemma_6_1(gain=alpha):
    """The step lowers n ln(objective) by at least α."""
    radii()
    # The optimum, 0, lies within R < 1 of the centre, so ‖d‖ ≥ v/R.
    ratio = (v - alpha / n * norm) / v
    at_least(1 - alpha / n, ratio, {norm: (v / R, oo), R: (0, 1)})
    logarithm.tangent()  # n ln(1 − α/n) ≤ n · (−α/n)
    at_least(-gain, n * (-alpha / n))


def loss(alpha):
    """What Lemma 6.2 allows the barrier to rise by."""
    return alpha**2 / (2 * (1 - alpha) ** 2)


@theorem
def lemma_6_2(allowed=loss(alpha)):
    """A step of α/n or less raises −Σ ln yⱼ by at most α²/(2(1 − α)²)."""
    # n yⱼ = 1 + tⱼ, where Σ tⱼ = 0 and Σ tⱼ² ≤ α², and so |tⱼ| ≤ α.
    floor = t - t**2 / (2 * (1 - alpha) ** 2)
    least_at_zero(log(1 + t) - floor, t, {t: (-alpha, alpha), alpha: (0, 1)})
    at_least(allowed, -summed(floor, t, n, 0, squares), {squares: (0, alpha**2), alpha: (0, 1)})


@theorem
def decrease(promised=Rational(5, 24), rounded=Rational(1, 5)):
    """At α = 1/3 the potential falls by at least 5/24, which is at least 1/5."""
    lemma_6_1()
    lemma_6_2()
    third = Rational(1, 3)
    at_least(third - loss(third), promised)
    at_least(promised, rounded)


@theorem
def any_alpha(promised=alpha - alpha**2 / (2 * (1 - alpha))):
    """For any α < 1 the potential falls by α − α²/(2(1 − α)), which is what a step certifies."""
    lemma_6_1()
    logarithm.inequality_6()  # in place of Lemma 6.2, which loses a further factor 1 − α
    floor = summed(t - t**2 / (2 * (1 - alpha)), t, n, 0, alpha**2)
    at_least(alpha + floor, promised, {alpha: (0, 1)})


@theorem
def steps(factor=5):
    """After k steps cᵀx ≤ exp(−k/5n) cᵀx⁰, which is below 2^−L cᵀx⁰ once k ≥ 5nL."""
    decrease()
    # The barrier is least at the start, so n ln cᵀx has fallen by k/5 as well.
    exponent = -(factor * n * L) / (5 * n)
    below(exponent / L, -log(2))
