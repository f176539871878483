"""Each range is tested by solving again at its ends, and just past them."""

from fractions import Fraction

import pytest
from hypothesis import assume, given

from exactlp import InputError, Model, parse, ranges, solve
from tests.support import models

STEP = Fraction(1, 10**30)


def changed(model, variables=None, rows=None):
    variables, rows = variables or model.variables, rows or model.rows
    return Model(
        [v.cost for v in variables],
        [[row.coefficients.get(v.name, 0) for v in variables] for row in rows],
        row_lower=[row.lower for row in rows],
        row_upper=[row.upper for row in rows],
        bounds=[(v.lower, v.upper) for v in variables],
        sense=model.sense,
        constant=model.constant,
    )


def probes(span):
    """Values of the number, each with whether it is in the range."""
    for end, side in ((span.lower, -1), (span.upper, 1)):
        if end is None:
            yield span.value + side * 10**9, True
        else:
            yield end, True
            yield end + side * STEP, False


def solved(model):
    result = solve(model)
    assume(result.status == "optimal")
    return result


@given(models(4, 4))
def test_cost_ranges(model):
    result = solved(model)
    for name, span in ranges(result).costs.items():
        for cost, inside in probes(span):
            variables = [v._replace(cost=cost) if v.name == name else v for v in model.variables]
            at_x = result.objective + (cost - span.value) * result.x[name]
            assert (solve(changed(model, variables)).objective == at_x) == inside


@given(models(4, 4))
def test_right_side_ranges(model):
    result = solved(model)
    for name, span in ranges(result).right_sides.items():
        for side, inside in probes(span):
            rows = [
                row._replace(
                    **{k: side for k in ("lower", "upper") if getattr(row, k) == span.value}
                )
                if row.name == name
                else row
                for row in model.rows
            ]
            predicted = result.objective + (side - span.value) * result.duals[name]
            assert (solve(changed(model, rows=rows)).objective == predicted) == inside


@pytest.mark.parametrize("hint", [False, True])
def test_the_textbook_table(hint):
    model = parse("max 3x + 5y; a: x + 0y <= 4; b: 2y + 0x <= 12; c: 3x + 2y <= 18")
    found = ranges(solve(model, hint=hint))
    assert found.costs == {"x": (3, 0, Fraction(15, 2)), "y": (5, 2, None)}
    assert found.right_sides == {"a": (4, 2, None), "b": (12, 6, 18), "c": (18, 12, 24)}


def test_only_an_optimum_has_ranges():
    with pytest.raises(InputError, match="only an optimal result"):
        ranges(solve(parse("max x")))
