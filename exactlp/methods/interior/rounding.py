"""Moving to a nearby short point that is still exactly feasible."""

from collections.abc import Sequence

from flint import fmpq_mat, fmpz_mat, nmod_mat
from gmpy2 import mpq

from exactlp.arithmetic.dense import from_flint, independent_rows, to_flint, transpose
from exactlp.arithmetic.enclosures import exponent, power_of_two
from exactlp.arithmetic.rationals import ZERO, Vector, bit_length
from exactlp.model.problem import Problem

_PRIME = 2**61 - 1


def nearest_multiple(value: mpq, power: int) -> mpq:
    """The multiple of 2^power that is nearest to the value."""
    unit = power_of_two(power)
    return round(value / unit) * unit


def shorten(value: mpq, bits: int) -> mpq:
    """The value to so many significant bits, unless it is a short fraction already."""
    return value if bit_length([value]) <= bits else nearest_multiple(value, exponent(value) - bits)


class PrimalRounding:
    """Round the small entries of x, and solve Ax = b for a basis made of the large ones.

    The large entries can absorb the change, so each entry moves by a small share of itself.
    """

    def __init__(self, form: Problem) -> None:
        self._form = form
        self._columns = to_flint(form.A, form.n).transpose().tolist()
        whole = fmpz_mat([[int(a) for a in row] for row in form.in_integers().A])
        self._residues = nmod_mat(whole, _PRIME).transpose().tolist()

    def __call__(self, x: Sequence[mpq], bits: int) -> Vector:
        """A solution of Ax = b near x, which need not be one itself. It may not be positive."""
        point = [shorten(value, bits) for value in x]
        if basis := self._basis(x):
            for j in basis:
                point[j] = ZERO
            rest = to_flint([self._form.residual(point)])
            B = fmpq_mat([self._columns[j] for j in basis]).transpose()
            for j, value in zip(basis, from_flint(B.solve(rest.transpose()).transpose())[0]):
                point[j] = value
        return tuple(point)

    def _basis(self, x: Sequence[mpq]) -> list[int]:
        """The first independent columns, from the largest entry of x down."""
        form = self._form
        if not form.m:
            return []
        order = sorted(range(form.n), key=lambda j: -exponent(x[j]))
        # Columns that are independent modulo a prime are independent, and far quicker to find.
        reduced, rank = nmod_mat([self._residues[j] for j in order], _PRIME).transpose().rref()
        if rank < form.m:
            columns = transpose(form.A)
            return [order[k] for k in independent_rows([columns[j] for j in order])]
        basis: list[int] = []
        for k, j in enumerate(order):
            if len(basis) < rank and int(reduced[len(basis), k]):
                basis.append(j)
        return basis


def round_multipliers(form: Problem, y: Sequence[mpq], room: Sequence[mpq], bits: int) -> Vector:
    """Round y so finely that each term of (Aᵀy)ⱼ moves by about 2^−bits of `room[j]` at most."""
    powers = list(map(exponent, room))
    return tuple(
        value
        if bit_length([value]) <= bits
        else nearest_multiple(value, min(powers[j] - exponent(a) for j, a in row.items()) - bits)
        for value, row in zip(y, form.lp.rows)
    )
