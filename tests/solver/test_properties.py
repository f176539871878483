"""What must hold on every model, however degenerate, rank-deficient or badly scaled."""

from collections import Counter
from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from exactlp import Model, Optimal, solve, verify
from tests.support import models


def answer(model, **options):
    result = solve(model, **options)
    verify(model, result.certificate)
    return result.status, result.objective


@pytest.mark.parametrize("scaled", [False, True])
def test_hint_and_no_hint_agree(scaled):
    seen = Counter()

    @settings(max_examples=max(300, settings().max_examples))
    @given(models(7, 7, scaled))
    def agree(model):
        exact = answer(model, hint=False)
        assert answer(model, hint=True) == exact
        seen[exact[0]] += 1

    agree()
    assert min(seen[status] for status in ("optimal", "infeasible", "unbounded")) >= 5


@given(models(), st.data())
def test_permuting_and_scaling_change_nothing(model, data):
    factors = st.sampled_from([Fraction(1), Fraction(3, 7), Fraction(10**25), Fraction(1, 10**25)])
    rows = [(row, data.draw(factors)) for row in data.draw(st.permutations(model.rows))]
    columns = [(v, data.draw(factors)) for v in data.draw(st.permutations(model.variables))]
    changed = Model(
        [v.cost * g for v, g in columns],
        [[row.coefficients.get(v.name, 0) * f * g for v, g in columns] for row, f in rows],
        row_lower=[row.lower and row.lower * f for row, f in rows],
        row_upper=[row.upper and row.upper * f for row, f in rows],
        bounds=[(v.lower and v.lower / g, v.upper and v.upper / g) for v, g in columns],
        sense=model.sense,
        constant=model.constant,
    )
    assert answer(changed) == answer(model)


@settings(max_examples=150)
@given(models())
def test_duality(model):
    (status, objective), (dual_status, dual_objective) = answer(model), answer(model.dual())
    assert objective == dual_objective
    if status == "unbounded":
        assert dual_status == "infeasible"
    if dual_status == "unbounded":
        assert status == "infeasible"
    if status == "optimal":
        assert answer(model.dual().dual()) == (status, objective)


@settings(max_examples=150)
@given(models(), st.sampled_from([Model.standard_form, Model.canonical_form]))
def test_forms_map_back_to_a_proof(model, reform):
    form = reform(model)
    result = solve(form.model)
    assert result.status == solve(model).status
    if result.status == "optimal":
        y = form.duals(result.duals)
        d = {
            v.name: v.cost - sum(y[r.name] * r.coefficients.get(v.name, 0) for r in model.rows)
            for v in model.variables
        }
        verify(model, Optimal(form.objective(result.objective), form.point(result.x), y, d))
