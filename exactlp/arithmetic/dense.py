"""Exact dense linear algebra, done by FLINT. A matrix is a sequence of rows."""

from collections.abc import Sequence
from typing import Any, NamedTuple, TypeAlias

from flint import fmpq, fmpq_mat
from gmpy2 import mpq

from exactlp.arithmetic.rationals import ONE, ZERO, Matrix, Vector

Rows: TypeAlias = Sequence[Sequence[mpq]]


class Projection(NamedTuple):
    """A vector split as d + Aᵀw with Ad = 0."""

    d: Vector
    w: Vector


def to_flint(A: Rows, width: int = 0) -> fmpq_mat:
    """FLINT's copy of a matrix. `width` matters only where there are no rows to show it."""
    zero = fmpq()
    entries = [fmpq(int(a.numerator), int(a.denominator)) if a else zero for row in A for a in row]
    return fmpq_mat(len(A), len(A[0]) if A else width, entries)


def from_flint(A: Any) -> Matrix:
    """The rows of one of FLINT's rational matrices."""
    return tuple(tuple(mpq(int(a.p), int(a.q)) if a else ZERO for a in row) for row in A.tolist())


def transpose(A: Rows) -> Matrix:
    """Aᵀ."""
    return tuple(zip(*A))


def diagonal(x: Sequence[mpq]) -> Matrix:
    """diag(x)."""
    return tuple(tuple(v if i == j else ZERO for j in range(len(x))) for i, v in enumerate(x))


def times(A: Rows, x: Sequence[mpq]) -> Vector:
    """Ax."""
    return tuple(sum((a * v for a, v in zip(row, x) if a), ZERO) for row in A)


def scale(v: Sequence[mpq], x: Sequence[mpq]) -> Vector:
    """diag(x) v."""
    return tuple([a * factor if a else a for a, factor in zip(v, x)])


def scale_columns(A: Rows, x: Sequence[mpq]) -> Matrix:
    """A diag(x)."""
    return tuple(scale(row, x) for row in A)


def move(x: Sequence[mpq], t: mpq, d: Sequence[mpq]) -> Vector:
    """x + td."""
    return tuple(a + t * b for a, b in zip(x, d))


def determinant(A: Rows) -> mpq:
    """det A."""
    value = to_flint(A).det()
    return mpq(int(value.p), int(value.q))


def rank(A: Rows) -> int:
    """The number of independent rows."""
    return int(to_flint(A).rank())


def echelon(A: Rows) -> tuple[Matrix, list[int]]:
    """The nonzero rows of the reduced echelon form, and the column of each one's leading 1."""
    reduced, count = to_flint(A).rref()
    rows = from_flint(reduced)[:count]
    return rows, [row.index(ONE) for row in rows]


def independent_rows(A: Rows) -> list[int]:
    """The rows that are not combinations of earlier ones."""
    return echelon(transpose(A))[1]


def kernel(A: Rows, width: int) -> Matrix:
    """Rows that are a basis of {d : Ad = 0}, where A has `width` columns."""
    rows, leading = echelon(A)
    row_of = dict(zip(leading, rows))
    return tuple(
        tuple(-row_of[j][free] if j in row_of else mpq(j == free) for j in range(width))
        for free in range(width)
        if free not in row_of
    )


def solve(A: Rows, b: Sequence[mpq]) -> Vector | None:
    """The solution of the square system Ax = b, or None if A is singular."""
    try:
        x = to_flint(A).solve(to_flint([b]).transpose())
    except ZeroDivisionError:
        return None
    return from_flint(x.transpose())[0]


def project(A: Rows, *vectors: Sequence[mpq]) -> list[Projection]:
    """Project each vector g onto the kernel of A: w = (AAᵀ)⁻¹Ag and d = g − Aᵀw.

    A row that depends on earlier ones gets the multiplier 0.
    """
    G = to_flint(vectors)
    M = to_flint(A, G.ncols())
    try:
        W = (M * M.transpose()).solve(M * G.transpose()).transpose()
    except ZeroDivisionError:
        kept = independent_rows(A)
        return [
            Projection(d, tuple(w[kept.index(i)] if i in kept else ZERO for i in range(len(A))))
            for d, w in project([A[i] for i in kept], *vectors)
        ]
    return list(map(Projection, from_flint(G - W * M), from_flint(W)))


def projector(A: Rows, width: int) -> Matrix:
    """P = I − Aᵀ(AAᵀ)⁻¹A, where A has `width` columns."""
    return tuple(d for d, _ in project(A, *diagonal([ONE] * width)))
