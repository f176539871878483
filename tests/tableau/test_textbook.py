from collections import Counter
from fractions import Fraction as F

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from exactlp import InputError, Model, trace
from exactlp.methods.tableau import textbook
from tests.support import models

BEALE_C = [F(-3, 4), 20, F(-1, 2), 6]
BEALE_A = [[F(1, 4), -8, -1, 9], [F(1, 2), -12, F(-1, 2), 3], [0, 0, 1, 0]]
UNIT = [[1, 0, 0], [0, 1, 0], [0, 0, 1]]
BEALE = {
    "inequalities": Model(BEALE_C, BEALE_A, row_upper=[0, 0, 1]),
    "equations": Model(
        [0, 0, 0, *BEALE_C],
        [unit + row for unit, row in zip(UNIT, BEALE_A)],
        row_lower=[0, 0, 1],
        row_upper=[0, 0, 1],
    ),
}


def klee_minty(n):
    A = [[2 * 10 ** (i - j) if j < i else int(i == j) for j in range(n)] for i in range(n)]
    c = [10 ** (n - 1 - j) for j in range(n)]
    return Model(c, A, row_upper=[100**i for i in range(n)], sense="max")


def test_every_value_of_a_step():
    model = Model([4, 5], [[1, 2], [3, 2]], row_upper=[10, 18], sense="max")
    run = trace(model)
    assert dict(run[1].values) == {
        "phase": 2,
        "entering": "x2",
        "ratios": (5, 9),
        "leaving": "s1",
        "pivot": 2,
        "basis": ("x2", "s2"),
        "tableau": ((F(1, 2), 1, F(1, 2), 0, 5), (2, 0, -1, 1, 8)),
        "reduced_costs": (F(-3, 2), 0, F(5, 2), 0),
    }
    assert [step.objective for step in run] == [0, 25, 31]
    assert run.certificate.duals == {"r1": F(7, 4), "r2": F(3, 4)}


def test_two_phases():
    run = trace(Model([2, 3], [[1, 1], [1, 3]], row_lower=[4, 6]))
    assert run.form.names == ("x1", "x2", "s1", "s2", "a1", "a2")
    assert [step.w for step in run] == [10, 2, 0]
    assert (run.status, run[-1].objective) == ("optimal", 9)


def test_an_artificial_variable_at_zero_is_expelled_and_a_redundant_row_is_kept():
    sides = [0, 0, 4]
    model = Model(
        [1, 1, -1], [[-2, -2, 0], [-4, -4, 0], [1, 2, 1]], row_lower=[0, 0, None], row_upper=sides
    )
    run = trace(model)
    assert "basic at 0" in run[1].why
    assert "phase 2 begins" in run[2].why
    assert run[-1].basis == ("x1", "a2", "x3")
    assert run.certificate.objective == -4


@pytest.mark.parametrize("form", BEALE)
def test_beale_cycles_under_dantzig_only(form):
    run = trace(BEALE[form])
    assert (run.status, len(run) - 1, run.certificate) == ("cycling", 6, None)
    assert run[6].tableau == run[0].tableau
    for rule in ("bland", "lexicographic", "random"):
        assert trace(BEALE[form], rule=rule).certificate.objective == F(-5, 4)


@pytest.mark.parametrize("n", range(1, 8))
def test_klee_minty_visits_every_vertex(n):
    run = trace(klee_minty(n))
    assert len(run) - 1 == 2**n - 1
    assert len({step.x for step in run}) == 2**n
    assert run.certificate.objective == 100 ** (n - 1)


def test_the_seed_decides_the_random_path():
    def path(seed):
        return tuple(step.basis for step in trace(klee_minty(4), rule="random", seed=seed))

    assert path(3) == path(3)
    assert len({path(seed) for seed in range(10)}) > 3


def test_any_model_ends_in_a_checked_verdict_under_every_rule():
    seen = Counter()

    @settings(max_examples=200)
    @given(models(), st.integers(0, 99))
    def check(model, seed):
        runs = [trace(model, rule=rule) for rule in ("dantzig", "bland", "lexicographic")]
        runs.append(trace(model, rule="random", seed=seed))
        assert len({(r.status, getattr(r.certificate, "objective", None)) for r in runs}) == 1
        for run in runs:
            for step in run:
                assert min(step.x) >= 0
                assert tuple(sum(map(F.__mul__, row, step.x)) for row in run.form.A) == run.form.b
        seen.update([runs[0].certificate.status, runs[0][0].phase])

    check()
    assert min(seen[key] for key in ("optimal", "infeasible", "unbounded", 1, 2)) >= 5


def test_crossed_bounds_are_infeasible():
    assert trace(Model([1], bounds=[(2, 1)])).certificate.crossed == "x1"


def test_a_trace_too_long_to_keep_ends_in_a_limit(monkeypatch):
    monkeypatch.setattr(textbook, "MAX_KEPT_ENTRIES", 500)
    run = trace(klee_minty(5))
    assert run.status == "limit"
    assert 1 < len(run) < 32


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"rule": "steepest"}, "unknown rule"),
        ({"seed": 1}, "takes no seed"),
        ({"rule": "random", "seed": "x"}, "whole number"),
    ],
)
def test_bad_options(options, cause):
    with pytest.raises(InputError, match=cause):
        trace(klee_minty(2), **options)
