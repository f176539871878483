"""The certificate that a suggested basis would give if HiGHS were right about it.

It usually is, and then two linear solves and the checker are all the exact work there is.
"""

from exactlp.arithmetic.rationals import ONE, ZERO
from exactlp.arithmetic.scaled import Scaled, scaled
from exactlp.certificates import build
from exactlp.certificates.kinds import Infeasible
from exactlp.methods.simplex.basis import Basis, BasisInverse, nonbasic_values
from exactlp.model.lp import LP


def optimum(lp: LP, basis: Basis, inverse: BasisInverse) -> tuple[Scaled, Scaled]:
    """The basic solution and its duals."""
    basic, n = inverse.basic, lp.n
    z, b = nonbasic_values(lp, Basis(basic, basis.at_upper))
    solved, scale = inverse.kernel.solve({i: v for i, v in b.items() if n + i not in basic}, False)
    x = z[:n] if scale == 1 else [value and value * scale for value in z[:n]]
    for j, value in solved.items():
        x[j] = value
    point = scaled(x) if scale == 1 else Scaled(x, scale)

    solved, scale = inverse.kernel.solve({j: lp.c[j] for j in basic if j < n and lp.c[j]}, True)
    y = [solved.get(i, ZERO) for i in range(lp.m)]
    return point, scaled(y) if scale == 1 else Scaled(y, scale)


def contradiction(lp: LP, inverse: BasisInverse, k: int, up: bool) -> Infeasible:
    """The claim that basic variable k's row of the tableau keeps it below (or above) its bounds."""
    y = inverse.solve_transposed({k: -ONE if up else ONE})
    return build.infeasible(lp, [y.get(i, ZERO) for i in range(lp.m)])
