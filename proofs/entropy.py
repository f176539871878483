"""The entropic dual's gap is at most μ ln n, in every dimension n ((6.63) to (6.67)).

Here tⱼ = (rⱼ − z)/μ ≥ 0 with r = c − Aᵀw and z = min rⱼ, and xⱼ = exp(−tⱼ)/S with S = Σ exp(−tⱼ).
So (rᵀx − z)/μ = Σ xⱼtⱼ.

Taken as given: sums are linear, and S ≥ 1 since one tⱼ is zero.
"""

from sympy import exp, log, oo, symbols

from proofs import logarithm
from proofs.kit import at_least, identity, summed, theorem

n, x, S, t = symbols("n x_j S t_j", positive=True)


@theorem
def gap(bound=log(n)):
    """Σ xⱼtⱼ ≤ ln n − ln S ≤ ln n."""
    u = 1 / (n * x) - 1
    identity((log(n) - log(S) + log(1 + u)).subs(x, exp(-t) / S), t)
    logarithm.tangent()  # ln(1 + u) ≤ u, and so:
    ceiling = x * (log(n) - log(S) + u)
    total = summed(ceiling.expand(), x, n, 1)
    at_least(bound.expand() - (total + log(S)).expand(), 0, {n: (1, oo)})
