"""Standard and canonical forms, each with its map back to the program it came from."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from gmpy2 import mpq

from exactlp.arithmetic.rationals import ONE, ZERO, Matrix, Sparse, Vector, dot, sparse_dot
from exactlp.model.lp import LP, Column, Constraint, assemble, fresh_name


@dataclass(frozen=True)
class Reformulation:
    """A minimisation `lp` that is equivalent to `original`.

    Original variable j is `offsets[j]` plus the combination `variables[j]` of the new variables;
    the multiplier of original row i is the combination `multipliers[i]` of the new rows'.
    """

    lp: LP
    original: LP
    offsets: Vector
    variables: tuple[Sparse, ...]
    multipliers: tuple[Sparse, ...]

    @cached_property
    def A(self) -> Matrix:
        """The dense matrix."""
        return self.lp.dense()

    @cached_property
    def b(self) -> Vector:
        """The right side: in either form every row has a lower bound."""
        return tuple(bound for bound in self.lp.row_lower if bound is not None)

    @property
    def c(self) -> Vector:
        """The costs to minimise."""
        return self.lp.c

    def ray(self, direction: Sequence[mpq]) -> Vector:
        """A direction of the form, in the original variables."""
        return tuple(sparse_dot(terms, direction) for terms in self.variables)

    def point(self, x: Sequence[mpq]) -> Vector:
        """A point of the form, in the original variables."""
        return tuple(offset + move for offset, move in zip(self.offsets, self.ray(x)))

    def farkas(self, y: Sequence[mpq]) -> Vector:
        """A proof that the form is infeasible, in the original rows."""
        return tuple(sparse_dot(terms, y) for terms in self.multipliers)

    def duals(self, y: Sequence[mpq]) -> Vector:
        """The form's duals, in the original rows and for the original sense."""
        return tuple(self.original.sign * value for value in self.farkas(y))


def standard_form(lp: LP) -> Reformulation:
    """min cᵀx subject to Ax = b, x ≥ 0.

    The columns are the program's variables, each measured from its bound; then the rows' slacks;
    then the negative parts of free variables and the slacks of second bounds. The rows are the
    program's own, less the free ones, then one for each second bound.
    """
    taken, taken_rows = set(lp.names), set(lp.row_names)
    flipped = [lo is None and hi is not None for lo, hi in zip(lp.lower, lp.upper)]
    offsets = tuple(
        (hi if flip else lo) or ZERO for lo, hi, flip in zip(lp.lower, lp.upper, flipped)
    )
    variables = [{j: -ONE if flip else ONE} for j, flip in enumerate(flipped)]
    columns = [Column(lp.names[j], lp.sign * lp.c[j] * variables[j][j]) for j in range(lp.n)]

    def add_column(name: str, cost: mpq = ZERO) -> int:
        columns.append(Column(fresh_name(name, taken), cost))
        return len(columns) - 1

    sides = list(zip(lp.row_lower, lp.row_upper))
    slack = {i: add_column(f"s{i + 1}") for i, (lo, hi) in enumerate(sides) if lo != hi}
    for j in range(lp.n):
        if lp.lower[j] is None and lp.upper[j] is None:
            variables[j][add_column(f"{lp.names[j]}_neg", -columns[j].cost)] = -ONE

    rows: list[Constraint] = []
    multipliers: list[Sparse] = []
    for i, (lo, hi) in enumerate(sides):
        side = hi if lo is None else lo
        multipliers.append({} if side is None else {len(rows): ONE})
        if side is not None:
            entries = {k: a * t for j, a in lp.rows[i].items() for k, t in variables[j].items()}
            if i in slack:
                entries[slack[i]] = ONE if lo is None else -ONE
            side -= sparse_dot(lp.rows[i], offsets)
            rows.append(Constraint(lp.row_names[i], entries, side, side))

    intervals = [(j, lp.lower[j], lp.upper[j]) for j in range(lp.n)]
    for k, lo, hi in intervals + [(k, *sides[i]) for i, k in slack.items()]:
        if lo is not None and hi is not None:
            name = columns[k].name
            entries = {k: ONE} if lo == hi else {k: ONE, add_column(f"{name}_gap"): ONE}
            rows.append(Constraint(fresh_name(f"{name}_up", taken_rows), entries, hi - lo, hi - lo))

    constant = lp.sign * (lp.constant + dot(lp.c, offsets))
    form = assemble("min", columns, rows, constant, lp.name)
    return Reformulation(form, lp, offsets, tuple(variables), tuple(multipliers))


def canonical_form(lp: LP) -> Reformulation:
    """min cᵀx subject to Ax ≥ b with x free: one row for each finite side of a row or variable."""
    taken = set(lp.row_names)
    rows: list[Constraint] = []

    def add_sides(item: Constraint, keep_name: bool) -> Sparse:
        keep_name &= item.lower is None or item.upper is None
        terms = {}
        for side, sign, suffix in ((item.lower, ONE, "lo"), (item.upper, -ONE, "up")):
            if side is not None:
                name = item.name if keep_name else fresh_name(f"{item.name}_{suffix}", taken)
                entries = {j: sign * a for j, a in item.entries.items()}
                terms[len(rows)] = sign
                rows.append(Constraint(name, entries, sign * side, None))
        return terms

    own_rows = map(Constraint, lp.row_names, lp.rows, lp.row_lower, lp.row_upper)
    multipliers = tuple(add_sides(row, True) for row in own_rows)
    units = tuple({j: ONE} for j in range(lp.n))
    for bounds in map(Constraint, lp.names, units, lp.lower, lp.upper):
        add_sides(bounds, False)
    columns = [Column(name, lp.sign * cost, None, None) for name, cost in zip(lp.names, lp.c)]
    form = assemble("min", columns, rows, lp.sign * lp.constant, lp.name)
    return Reformulation(form, lp, (ZERO,) * lp.n, units, multipliers)
