"""The rational stand-ins for ‖d‖, √n and the inscribed radius keep every guarantee.

exactlp's stand-ins are far closer than these theorems need. It also certifies each step at the
point actually taken, so these theorems are what makes that check succeed, not what it trusts.

Taken as given: the facts listed in karmarkar.py, half_radius.py and ye.py.
"""

from sympy import Rational, log, oo, symbols

from proofs import half_radius, karmarkar, logarithm, ye
from proofs.kit import at_least, below, identity, least_at_zero, theorem

delta, error = symbols("delta epsilon", real=True)


@theorem
def karmarkar_step(tolerance=Rational(1, 16)):
    """A step within 1/16 of α = 1/3, relatively, still lowers Karmarkar's potential by 1/5."""
    karmarkar.lemma_6_1()
    karmarkar.lemma_6_2()
    alpha = (1 + delta) / 3
    at_least(alpha - karmarkar.loss(alpha), Rational(1, 5), {delta: (-tolerance, tolerance)})


@theorem
def half_radius_step(tolerance=1 / half_radius.n):
    """A step short of half the radius by at most 1/n of it still shrinks g by 2/e."""
    half_radius.ratio()
    k = half_radius.k
    theta = (1 - delta) / 2
    # ln g changes by at most −2θ − h − ln(1 − θ), which is ln(2/e) + δ − ln(1 + δ) − h.
    shortfall = symbols("shortfall", positive=True)
    identity(
        (-2 * theta - log(1 - theta)).subs(delta, shortfall),
        log(2) - 1 + shortfall - log(1 + shortfall),
    )
    least_at_zero(delta**2 / 2 - (delta - log(1 + delta)), delta, {delta: (0, oo)})
    at_least(theta / k, delta**2 / 2, {delta: (0, tolerance), k: (1, oo)})


@theorem
def ye_primal_step(tolerance=Rational(1, 256)):
    """With ‖d‖ within 1/256, relatively, and √n within 1/256, the true G still falls by 7/120."""
    longest = (1 + tolerance) / 4 / (1 - tolerance)
    logarithm.parabola()
    below(logarithm.curvature(-longest), Rational(5, 8))
    fall = ye.primal_fall(Rational(5, 8))  # of the potential that has the stand-in for q
    # Each xⱼ, and so the gap, changes by a factor within 1 ± λ. The two potentials differ by the
    # error in q times the logarithm of that factor, which is at most λ/(1 − λ) in size.
    logarithm.tangent()
    drift = tolerance * ye.length / (1 - ye.length)
    lengths = ((1 - tolerance) / 4, longest)
    at_least(fall - drift, Rational(7, 120), {ye.norm: (ye.THRESHOLD, oo), ye.length: lengths})


@theorem
def ye_dual_step(tolerance=Rational(1, 256)):
    """With √n within 1/256, the true G still falls by 1/6. For n = 1 the root is exact."""
    at_least(2, Rational(7, 5) ** 2)  # so n ≥ 2 has √n ≥ 7/5
    fall = ye.dual_fall(ye.n + ye.r + error)
    at_least(fall, Rational(1, 6), {error: (-tolerance, tolerance), ye.r: (Rational(7, 5), oo)})
