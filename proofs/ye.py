"""Ye's primal step lowers G by 7/120 and his dual step by 1/6, in every dimension n.

In the scaled space x = e, Δ = eᵀs, g = (q/Δ)s − e, d is g's projection on the kernel of A, and
q = n + r with r = √n. The numbering is that of Goemans's "Linear Programming".

Taken as given: gᵀd = ‖d‖² for an orthogonal projection; Cauchy-Schwarz, for |eᵀd| ≤ √n ‖d‖; the
mean inequality, for Σ ln sⱼ ≤ n ln(eᵀs/n).
"""

from sympy import Rational, log, oo, symbols

from proofs import appendix, logarithm
from proofs.kit import at_least, below, identity, summed, theorem

r, q, gap, norm, length, L = symbols("r q Delta norm lambda L", positive=True)
t, e_d = symbols("t e_d", real=True)  # a component of d, and eᵀd
n = r**2
THRESHOLD = Rational(2, 5)


def primal_fall(curvature):
    """G's least fall at x = e − λd/‖d‖, where −ln(1 − z) ≤ z + curvature·z² for |z| ≤ λ."""
    s_d = gap / q * (norm**2 + e_d)  # this is gᵀd = ‖d‖²
    logarithm.tangent()
    gap_term = q * (-length * s_d / (norm * gap))
    z = length * t / norm
    barrier_term = summed(z + curvature * z**2, t, n, e_d, norm**2)
    fall = length * norm - curvature * length**2
    identity(-(gap_term + barrier_term), fall)
    return fall


@theorem
def primal(promised=Rational(7, 120)):
    """Where ‖d‖ ≥ 2/5, the step of length 1/4 lowers G by at least 7/120 (Proposition 24)."""
    logarithm.inequality_6()
    quarter = Rational(1, 4)
    fall = primal_fall(1 / (2 * (1 - quarter))).subs(length, quarter)
    at_least(fall, promised, {norm: (THRESHOLD, oo)})


@theorem
def approximate_norm(promised=Rational(19, 352)):
    """With any stand-in between (4/5)‖d‖ and ‖d‖, that step still lowers G by 19/352."""
    logarithm.inequality_6()
    shortest, longest = Rational(1, 4), Rational(1, 4) / Rational(4, 5)
    fall = primal_fall(1 / (2 * (1 - longest)))
    at_least(fall, promised, {norm: (THRESHOLD, oo), length: (shortest, longest)})


@theorem
def lemma_26(allowed=Rational(2, 15)):
    """Where ‖d‖ < 2/5, s̃ = (Δ/q)(e + d) has Σ ln s̃ⱼ − n ln(eᵀs̃/n) ≥ −2/15."""
    # The factor Δ/q cancels, leaving Σ ln(1 + dⱼ) − n ln(1 + eᵀd/n).
    logarithm.inequality_6()
    floor = summed(t - t**2 / (2 * (1 - THRESHOLD)), t, n, e_d, norm**2) - n * (e_d / n)
    at_least(floor.expand(), -allowed, {norm: (0, THRESHOLD)})


def dual_fall(divisor):
    """G's least fall at s̃ = (Δ/divisor)(e + d), for ‖d‖ < 2/5."""
    lemma_26()
    # By that lemma and the mean inequality, G rises by at most 2/15 + (q − n) ln(eᵀs̃/Δ).
    logarithm.tangent()
    largest_ratio = (n + THRESHOLD * r) / divisor
    return -Rational(2, 15) - r * (largest_ratio - 1)


@theorem
def dual(promised=Rational(1, 6)):
    """Where ‖d‖ < 2/5, the dual step lowers G by at least 1/6 (Proposition 25)."""
    at_least(dual_fall(n + r), promised, {r: (1, oo)})


@theorem
def steps(constant=132):
    """From the appendix's start, G ≤ −2√n L within 132 √n L steps, rounded up."""
    primal()
    dual()
    at_least(Rational(1, 6), Rational(7, 120))
    # The start has G = 6√n L ln 2 + (n + √n) ln n, and n ≤ L even with its two added columns.
    appendix.potential()
    logarithm.below_the_root()
    below(log(2), Rational(7, 10))
    above = {log(2): Rational(7, 10), log(appendix.n): Rational(3, 4) * r}
    start = appendix.first_potential().subs(above).subs(appendix.n, n)
    at_least(constant * r * L, (start + 2 * r * L) * Rational(120, 7), {L: (n, oo), r: (1, oo)})
