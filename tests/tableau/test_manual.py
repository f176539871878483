import pickle
from fractions import Fraction as F

import pytest
from hypothesis import given, settings

from exactlp import InputError, Model, Tableau, trace
from tests.support import models

WORKSHOP = Model([4, 5], [[1, 2], [3, 2]], row_upper=[10, 18], sense="max", constant=1)
COVER = Model([2, 3], [[1, 1], [1, 3]], row_lower=[4, 6])


def test_the_tableau_of_any_basis():
    tableau = Tableau(WORKSHOP, ["x2", "x1"])
    assert tableau.rows == ((0, 1, F(3, 4), F(-1, 4), 3), (1, 0, F(-1, 2), F(1, 2), 4))
    assert (tableau.objective, tableau.point) == (32, {"x1": 4, "x2": 3})
    assert tableau.certificate.duals == {"r1": F(7, 4), "r2": F(3, 4)}
    assert pickle.loads(pickle.dumps(tableau)).rows == tableau.rows


def test_legal_and_illegal_pivots():
    start = Tableau(WORKSHOP)
    assert start.pivots() == (("x1", "s2"), ("x2", "s1"))
    assert start.ratios("x1") == {"s1": 10, "s2": 6}
    assert start.pivot("x1").basis == start.step(rule="bland").basis == ("s1", "x1")
    astray = start.pivot("x1", "s1")
    assert (astray.is_feasible, astray.x["s2"], astray.pivots()) == (False, -12, ())
    assert (start.basis, start.certificate) == (("s1", "s2"), None)


def test_the_dual_simplex_method():
    start = Tableau(COVER)
    assert (start.is_feasible, start.is_dual_feasible) == (False, True)
    assert start.dual_pivots() == (("x1", "s1"), ("x2", "s2"))
    assert start.dual_step("s1").basis == ("x1", "s2")
    end = start.dual_step().dual_step()
    assert (end.is_optimal, end.objective) == (True, 9)


def test_a_redundant_row_is_dropped():
    tableau = Tableau(Model([1, 2], [[2, 2], [4, 4]], row_lower=[2, 4], row_upper=[2, 4]), ["x2"])
    assert tableau.rows == ((1, 1, 1),)
    assert tableau.step().certificate.objective == 1


@pytest.mark.parametrize(
    ("action", "cause"),
    [
        (lambda: Tableau(WORKSHOP, ["x1"]), "each row, 2 in all"),
        (lambda: Tableau(WORKSHOP, "x1"), "list of names"),
        (lambda: Tableau(WORKSHOP, ["x1", "y"]), "no column 'y'"),
        (lambda: Tableau(Model([1], [[0], [1]], row_upper=[1, 1]), ["x1", "s2"]), "dependent"),
        (lambda: Tableau(Model([1], [[2], [2]], row_lower=[1, 2], row_upper=[1, 2])), "contradict"),
        (lambda: Tableau(WORKSHOP).pivot("s1"), "already basic"),
        (lambda: Tableau(WORKSHOP).pivot("x1", "x2"), "not basic"),
        (lambda: Tableau(Model([1], [[0]], row_upper=[1])).pivot("x1", "s1"), "is 0"),
        (lambda: Tableau(Model([-1])).pivot("x1"), "no row limits"),
        (lambda: Tableau(WORKSHOP).step().step().step(), "optimal"),
        (lambda: Tableau(WORKSHOP).dual_step(), "not negative"),
        (lambda: Tableau(COVER).step(), "feasible basis"),
        (lambda: Tableau(COVER).dual_step("x1"), "not a negative basic"),
        (lambda: Tableau(Model([1], [[1]], row_upper=[-1])).dual_step(), "infeasible"),
    ],
)
def test_refusals(action, cause):
    with pytest.raises(InputError, match=cause):
        action()


@settings(max_examples=150)
@given(models())
def test_steps_by_hand_reach_the_verdict_of_the_trace(model):
    truth = trace(model, rule="bland")
    try:
        tableau = Tableau(model)
    except InputError:
        assert truth.status == "infeasible"
        return
    while tableau.certificate is None and (tableau.is_feasible or tableau.is_dual_feasible):
        tableau = tableau.step(rule="bland") if tableau.is_feasible else tableau.dual_step()
    if tableau.certificate is not None:
        assert tableau.certificate.status == truth.status
        assert not tableau.is_optimal or tableau.objective == truth.certificate.objective
