"""Two measures of min cᵀx, Ax = b, x ≥ 0, from section 11 of Goemans's "Linear Programming".

    size(k) = 1 + ⌈log₂(|k| + 1)⌉, summed over every entry of A, b and c for the program's size
    L = size(det_max) + size(b_max) + size(c_max) + m + n

det_max is the largest determinant, in absolute value, of a square submatrix of A. Both measures
are of integer data, so each row, and c, is first multiplied by its least common denominator.
"""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from math import comb, prod
from typing import TypeAlias

from gmpy2 import isqrt, mpq, mpz

from exactlp.arithmetic.rationals import Matrix, Sparse, Vector, over_common_denominator
from exactlp.model.forms import standard_form
from exactlp.model.lp import LP

MAX_SUBMATRICES = 50_000
"""det_max is exact up to this many square submatrices; fewer if their determinants are long."""
_SHORT_BITS = 2048

_Row: TypeAlias = Mapping[int, mpz]


@dataclass(frozen=True, kw_only=True)
class Size:
    """The measures of an m by n program. Unless `exact`, L and det_max are upper bounds."""

    m: int
    n: int
    size: int
    L: int
    exact: bool
    det_max: int = field(repr=False)
    b_max: int = field(repr=False)
    c_max: int = field(repr=False)


def size_of(integer: mpz | int) -> int:
    """The bits of an integer, and one for its sign."""
    return 1 + integer.bit_length()


def integer_data(
    A: Sequence[Sequence[mpq]], b: Sequence[mpq], c: Sequence[mpq]
) -> tuple[Matrix, Vector, Vector]:
    """The data that `measure` measures: the same feasible set, and a positive multiple of c."""
    rows = [_whole([*row, side]) for row, side in zip(A, b)]
    return tuple(row[:-1] for row in rows), tuple(row[-1] for row in rows), _whole(c)


def _whole(values: Sequence[mpq]) -> Vector:
    return tuple(map(mpq, over_common_denominator(values)[0]))


def measure(A: Sequence[Sequence[mpq]], b: Sequence[mpq], c: Sequence[mpq]) -> Size:
    """The size and L of dense data."""
    return _measure([{j: a for j, a in enumerate(row) if a} for row in A], b, c)


def measure_lp(lp: LP) -> Size:
    """The size and L of a program's standard form, without building a dense matrix."""
    form = standard_form(lp)
    return _measure(form.lp.rows, form.b, form.c)


def _measure(A: Sequence[Sparse], b: Sequence[mpq], c: Sequence[mpq]) -> Size:
    m, n = len(A), len(c)
    rows: list[dict[int, mpz]] = []
    sides = []
    for row, side in zip(A, b):
        *entries, scaled_side = over_common_denominator([*row.values(), side])[0]
        sides.append(scaled_side)
        if entries:
            rows.append(dict(zip(row, entries)))
    costs = over_common_denominator(c)[0]

    bits = sum(a.bit_length() for values in (*map(dict.values, rows), sides, costs) for a in values)
    det_max, exact = _det_max(rows)
    b_max, c_max = (int(max(map(abs, values), default=0)) for values in (sides, costs))
    return Size(
        m=m,
        n=n,
        size=bits + m * n + m + n,
        L=size_of(det_max) + size_of(b_max) + size_of(c_max) + m + n,
        exact=exact,
        det_max=int(det_max),
        b_max=b_max,
        c_max=c_max,
    )


def _det_max(rows: Sequence[_Row]) -> tuple[mpz, bool]:
    """The largest subdeterminant and True, or Hadamard's bound on it and False."""
    column_squares: dict[int, mpz] = defaultdict(mpz)
    for row in rows:
        for j, a in row.items():
            column_squares[j] += a * a
    m, n = len(rows), len(column_squares)
    order = min(m, n)
    # A determinant is at most the product of its rows' lengths, and of its columns'. Each of
    # these lengths is at least 1, so the longest `order` of them cover every submatrix.
    row_squares = [sum(a * a for a in row.values()) for row in rows]
    bound = isqrt(
        min(
            _product(sorted(squares, reverse=True)[:order])
            for squares in (row_squares, column_squares.values())
        )
    )
    allowed = MAX_SUBMATRICES // (1 + bound.bit_length() // _SHORT_BITS)
    if order > allowed.bit_length() or comb(m + n, order) - 1 > allowed:
        return bound, False
    # The expansion visits sets of rows, so let the shorter side be the rows.
    vectors = rows if m <= n else [_column(rows, j) for j in column_squares]
    return max(map(abs, _minors(vectors)), default=mpz(0)), True


def _column(rows: Sequence[_Row], j: int) -> _Row:
    return {i: row[j] for i, row in enumerate(rows) if j in row}


def _minors(rows: Sequence[_Row]) -> Iterable[mpz]:
    """The determinant of every square submatrix that could be nonzero.

    Each is expanded along its last row, from the minors of the rows before it. A table holds the
    minors of one set of rows, by their columns.
    """
    pending: list[tuple[int, Mapping[frozenset[int], mpz]]] = [(0, {frozenset(): mpz(1)})]
    while pending:
        first, table = pending.pop()
        for i in range(first, len(rows)):
            larger: dict[frozenset[int], mpz] = defaultdict(mpz)
            for columns, minor in table.items():
                for j, a in rows[i].items():
                    if j not in columns:
                        swaps = sum(k > j for k in columns)
                        larger[columns | {j}] += (-1) ** swaps * a * minor
            yield from larger.values()
            pending.append((i + 1, larger))


def _product(factors: Sequence[mpz]) -> mpz:
    """Multiply in halves, which keeps the time near linear in the length of the result."""
    if len(factors) <= 16:
        return mpz(prod(factors))
    half = len(factors) // 2
    return _product(factors[:half]) * _product(factors[half:])
