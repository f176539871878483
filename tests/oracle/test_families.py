import pickle
import subprocess
import sys

import pytest

import exactlp
from exactlp.testing import assignment, beale, hilbert, klee_minty, staircase, transportation
from tests.support import ROOT

MODELS = [
    *(family(n) for family in (klee_minty, hilbert, assignment, staircase) for n in (1, 2, 7)),
    beale(),
    transportation(1, 1),
    transportation(3, 8, seed=1),
    transportation(9, 6, routes=2),
    staircase(3, width=1),
    staircase(4, width=2, seed=5),
]


@pytest.mark.parametrize("model", MODELS, ids=lambda model: model.name)
def test_the_planted_answer_is_proved_and_found(model):
    exactlp.verify(model, model.certificate)
    assert exactlp.solve(model).objective == model.objective


def test_published_optima():
    assert klee_minty(30).objective == 5**30
    assert beale().objective == -1.25
    assert set(exactlp.solve(hilbert(9)).x.values()) == {1}


def test_sizes_and_seeds():
    assert "30 by 60, 120 nonzeros" in repr(transportation(20, 10, routes=3))
    assert "100 by 200, 960 nonzeros" in repr(staircase(10))
    assert assignment(5, seed=1) == assignment(5, seed=1) != assignment(5, seed=2)


def test_a_pickle_keeps_the_answer():
    assert pickle.loads(pickle.dumps(hilbert(2))).objective == hilbert(2).objective


@pytest.mark.parametrize("size", [0, -1, 2.5, "3"])
def test_a_bad_size_is_refused(size):
    with pytest.raises(exactlp.InputError, match="whole number"):
        klee_minty(size)


def test_families_need_no_hypothesis():
    code = (
        "import sys; sys.modules['hypothesis'] = None; from exactlp.testing import beale; beale()"
    )
    subprocess.run([sys.executable, "-c", code], check=True, cwd=ROOT)
