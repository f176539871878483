"""The steps that the real interior methods take, with their quantities worked out afresh.

Only the points, the step length t and the method's own parameters are read from its records.
Directions and potentials are computed here, by other formulas than the methods use.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from flint import arb
from gmpy2 import mpq

from exactlp.arithmetic.dense import kernel, move, scale, scale_columns, solve, times, transpose
from exactlp.arithmetic.enclosures import Real, ball
from exactlp.arithmetic.rationals import ONE, ZERO, Matrix, Vector, dot
from exactlp.errors import ExactLPError
from exactlp.methods.records import Course, Record
from exactlp.methods.registry import load
from exactlp.methods.run import Run
from exactlp.model.lp import LP
from exactlp.model.problem import Problem

RECIPES: dict[str, tuple[str, dict[str, Any]]] = {
    "karmarkar": ("karmarkar", {"rounding": "bounded"}),
    "half-radius": ("karmarkar", {"rounding": "bounded", "step_rule": "half-radius"}),
    "sliding": ("sliding", {"rounding": "bounded"}),
    "todd-burrell": ("todd-burrell", {"rounding": "bounded"}),
    "ye": ("ye", {"rounding": "bounded"}),
    "entropy": ("entropy", {"dual_form": "karmarkar"}),
}
"""The method and options of each run. All keep to the textbook's schedule."""


class Walk:
    """One traced run, which takes its steps only as they are asked for."""

    def __init__(self, recipe: str, lp: LP, seconds_left: Callable[[], float]) -> None:
        method, options = RECIPES[recipe]
        self._seconds_left = seconds_left
        self._run = Run(seconds_left())
        self._course: Course = load(method, "trace", options)(lp, self._run)
        self._failure: ExactLPError | None = None
        self.form = Problem(self._course.A, self._course.b, self._course.c, self._course.names)
        self.records: list[Record] = []

    def __iter__(self) -> Iterator[Record]:
        """The start, then each step until the method stops."""
        k = 0
        while k < len(self.records) or self._advance():
            yield self.records[k]
            k += 1

    def _advance(self) -> bool:
        if self._failure:
            raise self._failure
        self._run.time_limit = self._run.seconds + self._seconds_left()
        try:
            self.records.append(next(self._course.records))
        except StopIteration:
            return False
        except ExactLPError as error:
            self._failure = error
            raise
        return True


@dataclass(frozen=True)
class Move:
    """One step, from `before` to `after`."""

    form: Problem
    before: Record
    after: Record
    where: str

    @property
    def t(self) -> mpq:
        """The multiple of the direction by which the method moved."""
        return self.after.values["t"]

    @cached_property
    def scaled_cost(self) -> Vector:
        """X(c − ze), where z is Todd and Burrell's bound, or else zero."""
        z = self.after.values.get("z", ZERO)
        return scale([cost - z for cost in self.form.c], self.before.x)

    @cached_property
    def descent(self) -> Vector:
        """Karmarkar's d: minus the scaled cost, projected on the kernel of [AX; eᵀ]."""
        B = (*scale_columns(self.form.A[:-1], self.before.x), (ONE,) * self.form.n)
        return tuple(-value for value in onto_kernel(B, self.scaled_cost))

    @cached_property
    def y(self) -> Vector:
        """e/n + td: where a projective step lands in the scaled space, before any rounding."""
        return move([mpq(1, self.form.n)] * self.form.n, self.t, self.descent)

    @cached_property
    def gradient(self) -> Vector:
        """Ye's g = (q/xᵀs) Xs − e, with the method's rational stand-in for q."""
        products = scale(self.form.slack(self.before.y or ()), self.before.x)
        factor = self.after.values["q"] / sum(products)
        return tuple(factor * product - 1 for product in products)

    @cached_property
    def projected_gradient(self) -> Vector:
        """Ye's d: g, projected on the kernel of AX."""
        return onto_kernel(scale_columns(self.form.A, self.before.x), self.gradient)


def onto_kernel(A: Matrix, g: Vector) -> Vector:
    """The point of {d : Ad = 0} nearest to g, as Kᵀ(KKᵀ)⁻¹Kg for a basis K of that kernel."""
    K = kernel(A, len(g))
    weights = solve([times(K, row) for row in K], times(K, g)) if K else None
    return times(transpose(K), weights) if weights else (ZERO,) * len(g)


def ln(value: mpq | int) -> arb:
    """A ball around the logarithm of a rational. Unless that is positive, no ball is finite."""
    return ball(value).log()


def ln_of(value: mpq, factor: mpq | int = 1) -> Real:
    """factor · ln value."""
    return lambda: ball(factor) * ln(value)


def karmarkar_fall(c: Sequence[mpq], before: Vector, after: Vector, z: mpq = ZERO) -> Real:
    """How far f(x) = Σ ln((cᵀx − z)/xⱼ) falls."""
    gaps = (dot(c, before) - z) / (dot(c, after) - z)
    return lambda: sum((ln(gaps * new / old) for old, new in zip(before, after)), arb(0))


def ye_potential(x: Vector, s: Vector) -> arb:
    """G(x, s) = (n + √n) ln xᵀs − Σ ln xⱼsⱼ."""
    n = len(x)
    return (n + arb(n).sqrt()) * ln(dot(x, s)) - sum(map(ln, scale(x, s)), arb(0))


def ye_fall(before: tuple[Vector, Vector], after: tuple[Vector, Vector]) -> Real:
    """How far G falls from one pair (x, s) to another."""
    return lambda: ye_potential(*before) - ye_potential(*after)
