"""A test class that a solver's project inherits."""

import inspect
from typing import Any, ClassVar

from hypothesis import HealthCheck, Phase, given, settings
from hypothesis.strategies import SearchStrategy

from exactlp.errors import InputError
from exactlp.model.public import Model
from exactlp.oracle.trials import as_solver
from exactlp.testing import families, strategies
from exactlp.testing.assertions import assert_solves
from exactlp.testing.known import KnownModel

__tracebackhide__ = True


class ConformanceSuite:
    """Subclass this as `TestSomething` and set `solver`; pytest then runs every test below.

    All the models are small and well scaled, and the same on every run. To test more, add a
    method that calls `check` with another strategy or model.
    """

    solver: ClassVar[Any] = None
    """Anything that `assert_solves` takes. A plain function needs no `staticmethod`."""
    max_examples: ClassVar[int] = 100
    """How many models each strategy gives."""
    tolerance: ClassVar[Any] = None
    allow_bounds: ClassVar[bool] = True
    """False for a solver whose variables are all simply non-negative."""

    def check(self, *models: Model | SearchStrategy[KnownModel]) -> None:
        """Assert that the solver is right about each model, and about each strategy's models."""
        given_solver = inspect.getattr_static(self, "solver")
        if not inspect.isfunction(given_solver):
            given_solver = self.solver
        if given_solver is None:
            raise InputError(f"set solver in {type(self).__name__} to the solver to be tested")
        solver = as_solver(given_solver)

        def solves(model: Model) -> None:
            assert_solves(solver, model, tolerance=self.tolerance)

        seeded = settings(
            max_examples=self.max_examples,
            derandomize=True,
            database=None,
            deadline=None,
            report_multiple_bugs=False,
            phases=(Phase.generate, Phase.shrink),
            suppress_health_check=list(HealthCheck),
        )
        for item in models:
            if isinstance(item, SearchStrategy):
                seeded(given(item)(solves))()
            else:
                solves(item)

    def test_optimal(self) -> None:
        self.check(strategies.optimal_lps(allow_bounds=self.allow_bounds))

    def test_degenerate(self) -> None:
        self.check(strategies.degenerate_lps(allow_bounds=self.allow_bounds))

    def test_rank_deficient(self) -> None:
        self.check(strategies.rank_deficient_lps(allow_bounds=self.allow_bounds))

    def test_infeasible(self) -> None:
        self.check(strategies.infeasible_lps(allow_bounds=self.allow_bounds))

    def test_unbounded(self) -> None:
        self.check(strategies.unbounded_lps(allow_bounds=self.allow_bounds))

    def test_beale(self) -> None:
        self.check(families.beale())

    def test_klee_minty(self) -> None:
        self.check(*map(families.klee_minty, range(2, 7)))

    def test_hilbert(self) -> None:
        self.check(*map(families.hilbert, range(2, 5)))

    def test_transportation(self) -> None:
        self.check(*(families.transportation(n, n + 1, seed=n) for n in range(2, 7)))

    def test_assignment(self) -> None:
        self.check(*(families.assignment(n, seed=n) for n in range(2, 7)))

    def test_staircase(self) -> None:
        self.check(*(families.staircase(n, width=3, seed=n) for n in range(2, 7)))
