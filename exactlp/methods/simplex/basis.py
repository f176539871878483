"""A basis of the computational form, and exact solves with it.

Variables 0 to n − 1 are the program's own. Variable n + i is the value of row i, so the
constraints are [A −I]z = 0, and every limit is a bound on some variable.
"""

from collections.abc import Callable, Collection, Iterable
from typing import NamedTuple

from gmpy2 import mpq

from exactlp.arithmetic.lu import LU, TooCostly
from exactlp.arithmetic.rationals import ONE, ZERO, Sparse, sparse_dot
from exactlp.arithmetic.sparse import Unreliable, add_multiple, by_rows, combination
from exactlp.model.lp import LP

ELIMINATION_BUDGET = 6_000
"""The work in word-sized updates, beyond a few for each entry, after which lifting is faster."""


class Basis(NamedTuple):
    """The basic variables, and the nonbasic ones that sit at their upper bound."""

    basic: Collection[int]
    at_upper: Collection[int] = ()


class SingularBasis(Exception):
    """A basis that was too costly to factorise at first has turned out to be none."""

    def __init__(self, basis: Basis) -> None:
        self.basis = basis


def slack_basis(lp: LP) -> Basis:
    """The basis that needs no factorisation: every row is basic."""
    return Basis(range(lp.n, lp.n + lp.m))


def column(lp: LP, k: int) -> Sparse:
    """Column k of [A −I]."""
    return lp.columns[k] if k < lp.n else {k - lp.n: -ONE}


class BasisInverse:
    """B⁻¹, as a factorisation followed by one elementary update for each pivot since.

    Only the kernel is factorised: the basic columns of A, in the rows that are not basic. If the
    variables given are no basis, a largest independent part is completed with rows; `basic` says
    which. With `lifting`, floating point may suggest the digits of a hard kernel's solutions.
    """

    def __init__(
        self, lp: LP, basic: Iterable[int], tick: Callable[[], None], lifting: bool = False
    ) -> None:
        self._lp, self._tick = lp, tick
        self.basic = set(basic)
        self._split()
        self.updates: list[tuple[int, int, mpq, Sparse]] = []
        self._lu: LU | None = None
        self._lifters: dict[bool, Callable[[Sparse], dict[int, mpq]]] = {}
        if lifting and len(self.basic) == lp.m:
            try:
                budget = ELIMINATION_BUDGET + 4 * sum(map(len, self._kernel.values()))
                self._lu = LU(self._kernel, tick, budget)
            except TooCostly:
                return
        else:
            self._lu = LU(self._kernel, tick)
        pivots = self._lu.pivots
        if len(pivots) != len(self._kernel) or len(self.basic) != lp.m:
            tight = {pivot.row for pivot in pivots}
            self.basic = {pivot.column for pivot in pivots}
            self.basic.update(lp.n + i for i in range(lp.m) if i not in tight)
            self._split()
            self._lu = LU(self._kernel, tick)

    def _split(self) -> None:
        """Cut each basic column into its part in the kernel and its part in the basic rows."""
        n, columns = self._lp.n, self._lp.columns
        loose = self._loose = {k - n for k in self.basic if k >= n}
        self._kernel: dict[int, Sparse] = {}
        self._border: dict[int, Sparse] = {}
        for j in sorted(self.basic):
            if j < n:
                if loose.isdisjoint(columns[j]):
                    self._kernel[j] = columns[j]
                else:
                    self._kernel[j] = {i: a for i, a in columns[j].items() if i not in loose}
                    self._border[j] = {i: a for i, a in columns[j].items() if i in loose}

    def solve(self, b: Sparse) -> dict[int, mpq]:
        """z with Bz = b, by basic variable."""
        n, loose = self._lp.n, self._loose
        z = self._solve_kernel({i: v for i, v in b.items() if i not in loose}, transposed=False)
        rows = combination(self._border, {j: v for j, v in z.items() if j in self._border})
        add_multiple(rows, -ONE, {i: v for i, v in b.items() if i in loose})
        z.update((n + i, value) for i, value in rows.items())
        for entering, leaving, pivot, others in self.updates:
            if leaving in z:
                step = z.pop(leaving) / pivot
                add_multiple(z, -step, others)
                z[entering] = step
                self._tick()
        return z

    def solve_transposed(self, c: Sparse) -> dict[int, mpq]:
        """y with Bᵀy = c, where c is given by basic variable."""
        n, rest = self._lp.n, dict(c)
        for entering, leaving, pivot, others in reversed(self.updates):
            total = rest.pop(entering, ZERO)
            for k in others.keys() & rest.keys():
                total -= others[k] * rest[k]
            if total:
                rest[leaving] = total / pivot
                self._tick()
        y = {k - n: -rest.pop(k) for k in list(rest) if k >= n}
        if y:
            dense = [y.get(i, ZERO) for i in range(self._lp.m)]
            known = {j: v for j, part in self._border.items() if (v := sparse_dot(part, dense))}
            add_multiple(rest, -ONE, known)
        return y | self._solve_kernel(rest, transposed=True)

    def replace(self, leaving: int, entering: int, direction: Sparse) -> None:
        """Exchange two variables, where `direction` is B⁻¹ times the entering column."""
        others = dict(direction)
        self.updates.append((entering, leaving, others.pop(leaving), others))
        self.basic.remove(leaving)
        self.basic.add(entering)

    def _solve_kernel(self, b: Sparse, transposed: bool) -> dict[int, mpq]:
        if not b:
            return {}
        if self._lu is not None:
            return self._lu.solve_transposed(b) if transposed else self._lu.solve(b)
        from exactlp.arithmetic.lifting import LiftingSolver

        try:
            if transposed not in self._lifters:
                rows = self._kernel if transposed else by_rows(self._kernel)
                self._lifters[transposed] = LiftingSolver(rows, self._tick).solve
            return self._lifters[transposed](b)
        except Unreliable:
            self._lu = LU(self._kernel, self._tick)
            if len(self._lu.pivots) < len(self._kernel):
                raise SingularBasis(Basis(self.basic)) from None
            return self._solve_kernel(b, transposed)
