from fractions import Fraction

import numpy as np
import pytest
import sympy
from hypothesis import Phase, find, given, settings
from hypothesis import strategies as st
from scipy.optimize import linprog

import exactlp
from exactlp import testing
from exactlp.testing import ConformanceSuite, assert_solves, beale, highspy_solver

STATUSES = {
    "optimal_lps": {"optimal"},
    "degenerate_lps": {"optimal"},
    "rank_deficient_lps": {"optimal"},
    "badly_scaled_lps": {"optimal"},
    "infeasible_lps": {"infeasible"},
    "unbounded_lps": {"unbounded"},
    "nearly_infeasible_lps": {"optimal", "infeasible"},
}


def numbers(model):
    for item in model.variables + model.rows:
        yield from (side for side in (item.lower, item.upper) if side is not None)
    yield from (variable.cost for variable in model.variables)
    yield from (a for row in model.rows for a in row.coefficients.values())


def dense(model, row):
    return [row.coefficients.get(variable.name, 0) for variable in model.variables]


@pytest.mark.parametrize("name", STATUSES)
@given(st.data())
def test_each_answer_is_proved_and_doubles_hold_the_data(name, data):
    model = data.draw(getattr(testing, name)())
    exactlp.verify(model, model.certificate)
    assert model.status in STATUSES[name]
    assert all(Fraction(float(value)) == value for value in numbers(model))


@settings(max_examples=20)
@given(testing.lps(min_rows=9, max_rows=10, min_columns=11, max_columns=12, allow_bounds=False))
def test_the_options(model):
    exactlp.verify(model, model.certificate)
    assert len(model.rows) in (9, 10)
    assert len(model.variables) in (11, 12)
    assert {(variable.lower, variable.upper) for variable in model.variables} == {(0, None)}


def test_impossible_options_are_refused():
    with pytest.raises(exactlp.InputError, match="max_rows must be at least 2"):
        testing.rank_deficient_lps(max_rows=1)


@given(testing.degenerate_lps())
def test_degenerate_means_a_vertex_with_a_tight_constraint_to_spare(model):
    x, n = model.certificate.x, len(model.variables)
    tight = [
        [int(v is other) for other in model.variables]
        for v in model.variables
        if x[v.name] in (v.lower, v.upper)
    ] + [
        dense(model, row)
        for row in model.rows
        if sum(a * x[name] for name, a in row.coefficients.items()) in (row.lower, row.upper)
    ]
    assert len(tight) > n == sympy.Matrix(tight).rank()


@given(testing.rank_deficient_lps())
def test_rank_deficient_means_dependent_equations(model):
    equations = [dense(model, row) for row in model.rows if row.lower == row.upper]
    assert np.linalg.matrix_rank(np.array(equations, float)) < len(equations)


@given(testing.nearly_infeasible_lps())
def test_nearly_infeasible_means_near_the_border(model):
    other = "infeasible" if model.status == "optimal" else {"objective": 0}
    assert exactlp.audit(model, other).distance <= Fraction(1, 2**10)


@pytest.mark.parametrize("name", ["optimal_lps", "infeasible_lps", "unbounded_lps"])
def test_models_shrink_to_small_ones(name):
    model = find(
        getattr(testing, name)(),
        lambda model: any(len(row.coefficients) > 1 for row in model.rows),
        settings=settings(phases=[Phase.generate, Phase.shrink]),
    )
    assert len(model.variables) == 2
    assert len(model.rows) == 1
    assert max(map(abs, numbers(model))) <= 2


def test_no_false_alarm_on_highs():
    solver, seen = highspy_solver(), set()

    @settings(max_examples=1450)
    @given(testing.lps())
    def solves(model):
        if model not in seen:
            assert assert_solves(solver, model).status == model.status
            seen.add(model)

    solves()
    assert len(seen) >= 1000


class TestSciPy(ConformanceSuite):
    solver = linprog
    max_examples = 15


class TestExactlp(ConformanceSuite):
    solver = exactlp.linprog
    max_examples = 15


def without_bounds(c, A_ub=None, b_ub=None, A_eq=None, b_eq=None):
    return linprog(c, A_ub, b_ub, A_eq, b_eq)


def test_a_solver_of_non_negative_variables_need_not_take_bounds():
    assert assert_solves(without_bounds, testing.klee_minty(3)).objective == 125


def flipped_duals(c, A_ub=None, b_ub=None, A_eq=None, b_eq=None, bounds=None):
    result = linprog(c, A_ub, b_ub, A_eq, b_eq, bounds)
    if result.success:
        result.ineqlin.marginals *= -1
    return result


def ignored_bounds(c, G, h, A, b, bounds):
    return linprog(c, G, h, A, b, [(lower, None) for lower, _ in bounds])


def early_stop(c, **rest):
    """Stops at the first feasible point, and calls it optimal."""
    result = linprog(0 * c, **rest)
    return {"status": result.status, "x": result.x, "fun": c @ result.x if result.success else None}


def gives_up(c, **rest):
    return linprog(c, **rest, options={"maxiter": 0, "presolve": False})


def swapped_bound_marginals(c, **rest):
    result = linprog(c, **rest)
    result.lower, result.upper = result.upper, result.lower
    return result


def crashes(model):
    return 1 / 0


@pytest.mark.parametrize(
    ("broken", "complaint"),
    [
        (flipped_duals, "the duals"),
        (ignored_bounds, "violates a bound|says unbounded"),
        (early_stop, "but the optimum is"),
        (gives_up, "no verdict"),
        (swapped_bound_marginals, "stated reduced cost"),
        (lambda c, **rest: linprog(c, **rest) | {"x": None}, "has no x"),
        (lambda c, **rest: linprog(c, **rest) | {"success": False}, "success is False"),
        (without_bounds, "allow_bounds=False"),
        (crashes, "ZeroDivisionError"),
    ],
)
def test_the_suite_catches_a_broken_solver(broken, complaint):
    class Suite(ConformanceSuite):
        solver = broken

    with pytest.raises(AssertionError, match=complaint) as caught:
        Suite().test_optimal()
    assert 'model=exactlp.parse("""' in "".join(caught.value.__notes__)


def test_a_failure_shows_the_model_both_answers_and_the_proof():
    with pytest.raises(AssertionError) as caught:
        assert_solves(lambda model: [0, 0, 0, 0], beale())
    message = str(caught.value)
    assert exactlp.parse(message.split("\n\n")[1]) == beale()
    assert "the solver's answer: optimal\n  x: x1 = 0, x2 = 0" in message
    assert "the true answer: optimal\n  objective: -5/4\n  x: x1 = 1, x2 = 0" in message
    assert "duals: r1 = 0, r2 = -3/2, r3 = -5/4" in message


def test_a_solver_is_not_blamed_for_rounding_the_model():
    model = exactlp.parse("max x; 1/3 x <= 1")
    assert assert_solves(exactlp.linprog, model).objective == 1 / Fraction("0.3333333333333333")


@pytest.mark.parametrize("solver", [None, lambda c, A, b: None, lambda c, A_ub=None: None])
def test_what_is_no_solver_is_refused(solver):
    with pytest.raises(exactlp.InputError, match="a solver"):
        assert_solves(solver, beale())
