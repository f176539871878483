"""A step of half the inscribed radius shrinks g(x) = (cᵀx)ⁿ/∏xⱼ by 2/e, in every dimension n ≥ 2.

The proofs are for a step of any fraction θ of that radius, with h = θ/(n − 1), so that they also
cover a rational step just short of θ = 1/2. The new point is (1 + tⱼ)/n, where Σ tⱼ = 0 and
Σ tⱼ² = θ² n/(n − 1).

Taken as given: Cauchy-Schwarz, for (Σ tⱼ)² ≤ (n − 1) Σ tⱼ² over n − 1 of the coordinates, and for
the objective's fall of at most ‖d‖ for each unit of distance.
"""

from sympy import Rational, diff, log, oo, symbols

from proofs import karmarkar, logarithm
from proofs.kit import at_least, identity, summed, theorem

# n = k + 1 and θ = p/(1 + p): with k, p > 0 SymPy knows the sign of each logarithm's argument.
k, p = symbols("k p", positive=True)
t, K = symbols("t K", real=True)
n, theta = k + 1, p / (1 + p)
h = theta / k


@theorem
def product_bound(least=log(1 - theta) + k * log(1 + h)):
    """∏(1 + tⱼ) ≥ (1 − θ)(1 + h)ⁿ⁻¹, which at θ = 1/2 is the bound on problem (2.1.5)."""
    squares = theta**2 * n / k
    # The other coordinates sum to −t, so t² ≤ (n − 1)(Σ tⱼ² − t²), which is t² ≤ θ².
    identity(k * (squares - t**2) - t**2, n * (theta**2 - t**2))
    # So ln(1 + t) lies above the parabola that touches it at h and meets it at −θ.
    logarithm.parabola()
    u = (t - h) / (1 + h)
    floor = summed(log(1 + h) + u - K * u**2, t, n, 0, squares)
    identity(floor.subs(K, logarithm.curvature(u.subs(t, -theta))), least)
    # The bound falls as θ grows, so it also holds at every point nearer to the centre.
    at_least(0, diff(least, p))


@theorem
def ratio(rate=2):
    """The step changes ln g by at most −2θ − h − ln(1 − θ)."""
    # The optimum, 0, is within R of the centre, so the objective shrinks by 1 − θr/R = 1 − h.
    karmarkar.radii()
    identity(theta**2 * (1 / (n * k)) / (k / n), h**2)
    product_bound()
    down, up = symbols("down up")  # ln(1 − h) and ln(1 + h)
    identity(n * down - k * up, down - k * (up - down))
    logarithm.tangent()  # down ≤ −h
    logarithm.odd_part()  # up − down ≥ 2h
    at_least(-rate * theta - h, -h - k * 2 * h)


@theorem
def two_over_e(factor=log(2) - 1):
    """At θ = 1/2, g shrinks by 2/e or better."""
    ratio()
    change = (-2 * theta - h - log(1 - theta)).subs(p, 1)
    identity(theta.subs(p, 1), Rational(1, 2))
    at_least(factor, change, {k: (1, oo)})
