"""Floating point's part: it suggests digits and step lengths, and decides nothing."""

import math
from collections.abc import Sequence

from flint import arb_mat, ctx
from gmpy2 import mpq

from exactlp.arithmetic.dense import Projection, Rows
from exactlp.arithmetic.enclosures import ball, exponent, midpoint
from exactlp.arithmetic.rationals import ONE, to_float

FURTHEST = 0.99
"""The share of the way to the boundary that a search may go."""


def to_floating(A: Rows, width: int) -> arb_mat:
    """A matrix at the current precision."""
    result = arb_mat(len(A), width)
    for i, row in enumerate(A):
        for j, a in enumerate(row):
            if a:
                result[i, j] = ball(a).mid()
    return result


def spread(A: Rows) -> int:
    """The number of bits between the largest and the smallest nonzero entry."""
    powers = [exponent(a) for row in A for a in row if a]
    return max(powers, default=0) - min(powers, default=0)


def suggest_projection(A: Rows, *vectors: Sequence[mpq], bits: int) -> list[Projection]:
    """`dense.project`, in floating point long enough that about `bits` bits should be right.

    An exact projection is some 2m times as long as its data, and nearly all of that would be
    rounded away. Raises `ZeroDivisionError` if the precision was too low to solve for w.
    """
    n = len(vectors[0])
    with ctx.workprec(3 * bits + 2 * spread(A)):
        M, G = to_floating(A, n), to_floating(vectors, n)
        W = (M * M.transpose()).solve(M * G.transpose(), algorithm="approx").transpose()
        D = G - W * M
    return [
        Projection(tuple(map(midpoint, d)), tuple(map(midpoint, w)))
        for d, w in zip(D.tolist(), W.tolist())
    ]


def stretch(q: mpq | int, slope: mpq, change: Sequence[mpq]) -> mpq:
    """By how much to multiply a step, so that the potential falls furthest.

    The step changes the gap by the share `slope`, and coordinate j by the share `change[j]`. So
    t times the step changes the potential by q ln(1 + t slope) − Σ ln(1 + t change[j]).
    """
    terms = [(float(q), to_float(slope)), *((-1.0, to_float(share)) for share in change)]
    steepest = -min(share for _, share in terms)
    if not 1e-9 < steepest < FURTHEST:
        return ONE
    low, high = 0.0, FURTHEST / steepest
    for _ in range(16):
        t = (low + high) / 2
        if sum(weight * share / (1 + t * share) for weight, share in terms) < 0:
            low = t
        else:
            high = t

    def rise(t: float) -> float:
        return sum(weight * math.log1p(t * share) for weight, share in terms)

    t = math.floor(low * 256) / 256
    return mpq(t) if rise(t) < rise(1) - 1e-6 else ONE
