"""What each method promises of a step, recomputed from the trace's form and points alone.

Nothing here uses the package's arithmetic: Karmarkar's potential is compared in fractions, and
Ye's in MPFR.
"""

from fractions import Fraction
from itertools import pairwise
from math import factorial, prod

import gmpy2

from tests.interior.problems import dot


def exp_from_above(x):
    """A rational just above exp(x), for 0 < x ≤ 1."""
    return sum(Fraction(x) ** k / factorial(k) for k in range(30)) + Fraction(1, factorial(29))


FIFTH = exp_from_above(Fraction(1, 5))
HALF_E = exp_from_above(1) / 2


def check_points(trace):
    """Each x is feasible and interior, and each dual point is feasible."""
    A, b, c, _ = trace.form
    for step in trace:
        assert tuple(dot(row, step.x) for row in A) == b
        assert min(step.x) > 0
        if step.y is not None:
            assert step.s == tuple(cost - dot(column, step.y) for cost, *column in zip(c, *A))
            assert min(step.s) >= 0


def g(c, z, x):
    """The exponential of Karmarkar's potential."""
    assert dot(c, x) > z
    return (dot(c, x) - z) ** len(x) / prod(x)


def check_affine(trace):
    values = [dot(trace.form.c, step.x) for step in trace]
    assert all(after < before for before, after in pairwise(values))


def check_karmarkar(trace):
    c = trace.form.c
    factor = HALF_E if trace.options.get("step_rule") == "half-radius" else FIFTH
    for before, after in pairwise(trace):
        assert g(c, 0, before.x) >= factor * g(c, 0, after.x)


def check_todd_burrell(trace):
    c = trace.form.c
    for before, after in pairwise(trace):
        z = dot(trace.form.b, after.y)
        assert z == after.lower_bound >= before.lower_bound
        assert g(c, z, before.x) >= FIFTH * g(c, z, after.x)


def check_sliding(trace):
    c = trace.form.c
    best = dot(c, trace[0].x)
    for before, after in pairwise(trace):
        low, width = before.lower_bound, before.upper_bound - before.lower_bound
        guess, target = low + width / 3, low + 2 * width / 3
        if after.outcome == "fall":
            assert g(c, guess, before.x) >= FIFTH * g(c, guess, after.x)
        elif after.outcome == "too low":
            assert dot(trace.form.b, after.y) >= after.lower_bound >= guess
            assert dot(trace.form.b, after.y) > guess
        else:
            assert dot(c, after.x) <= target
        if after.outcome in ("too low", "target met"):
            assert after.upper_bound - after.lower_bound <= 2 * width / 3
        else:
            assert (after.lower_bound, after.upper_bound) == (low, low + width)
        best = min(best, dot(c, after.x))
        assert after.lower_bound <= best <= after.upper_bound


def ye_potential(step):
    with gmpy2.context(precision=200):
        n = len(step.x)
        products = [gmpy2.mpfr(x) * gmpy2.mpfr(s) for x, s in zip(step.x, step.s)]
        value = (n + gmpy2.sqrt(n)) * gmpy2.log(sum(products)) - gmpy2.log(prod(products))
    return Fraction(*map(int, value.as_integer_ratio()))


def check_ye(trace):
    potentials = list(map(ye_potential, trace))
    for (before, after), (old, new) in zip(pairwise(trace), pairwise(potentials)):
        assert min(after.s) > 0
        if after.kind == "primal":
            assert (after.s, after.guarantee) == (before.s, "7/120")
        else:
            assert (after.x, after.guarantee, after.kind) == (before.x, "1/6", "dual")
        low, high = after.decrease
        assert Fraction(after.guarantee) <= low <= old - new <= high


def check_entropy(trace):
    _, b, c, _ = trace.form
    for step in trace.steps[1:]:
        assert step.gap == dot(c, step.x) - dot(b, step.y)
        assert step.gap / (b[-1] * step.mu) <= gmpy2.log(len(c))


CHECKS = {
    "affine": check_affine,
    "karmarkar": check_karmarkar,
    "sliding": check_sliding,
    "todd-burrell": check_todd_burrell,
    "ye": check_ye,
    "entropy": check_entropy,
}


def check(trace):
    assert trace.status != "limit", trace.message
    check_points(trace)
    CHECKS[trace.method](trace)
