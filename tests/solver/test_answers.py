"""Known answers: the traps, Netlib, and the families on which doubles go wrong."""

import json
from fractions import Fraction

import pytest
from gmpy2 import mpq

from exactlp import Model, parse, read, solve, verify
from exactlp.testing import beale, hilbert, klee_minty, staircase, transportation
from tests.traps import TRAPS

pytestmark = pytest.mark.filterwarnings("ignore::exactlp.ExactLPWarning")
both_paths = pytest.mark.parametrize("hint", [False, True])


@both_paths
@pytest.mark.parametrize("name", TRAPS)
def test_trap(name, hint):
    model, status, objective = TRAPS[name]
    result = solve(model, hint=hint)
    assert (result.status, result.objective) == (status, objective)
    verify(model, result.certificate)


@pytest.mark.parametrize("part", range(7))
def test_netlib(data, part):
    optima = json.loads((data / "netlib/optima.json").read_text())
    assert len(optima) == 91
    for name in sorted(optima)[part::7]:
        result = solve(read(data / f"netlib/{name}.mps.gz"))
        assert mpq(result.objective) == mpq(optima[name]), name


def test_netlib_infeasible(data):
    files = list((data / "netlib-infeasible").glob("*.mps.gz"))
    assert len(files) == 29
    for file in files:
        model = read(file)
        result = solve(model)
        assert result.status == "infeasible", file.name
        verify(model, result.certificate)


@pytest.mark.parametrize("name", ["afiro", "adlittle", "blend", "kb2", "recipe", "share2b"])
def test_netlib_without_the_hint(data, name):
    optimum = json.loads((data / "netlib/optima.json").read_text())[name]
    result = solve(read(data / f"netlib/{name}.mps.gz"), hint=False)
    assert result.objective == Fraction(optimum)
    assert result.stats.hint is None
    assert result.stats.pivots >= result.stats.improving_pivots > 0


@both_paths
@pytest.mark.parametrize(
    "model",
    [beale(), hilbert(25), klee_minty(100), staircase(4), transportation(9, 11)],
    ids=lambda model: model.name,
)
def test_family(model, hint):
    assert solve(model, hint=hint).objective == model.objective


@both_paths
@pytest.mark.parametrize(
    ("text", "status", "objective"),
    [
        ("max x + y; x + y <= 1; x + y >= 1 + 1e-40", "infeasible", None),
        ("max x + y; x + y <= 1; x + y >= 1 - 1e-40", "optimal", 1),
        ("max 1e-400 x - y; x - y >= 0", "unbounded", None),
        ("max x; 1e-400 x + y <= 1", "optimal", 10**400),
        ("min 1e400 x + y; 1e300 x + 1e-300 y >= 1", "optimal", 10**100),
        ("min x; 0 x <= -1e-50", "infeasible", None),
        ("min x - y + 3; x + y = 2; 2x + 2y = 4; x free; y <= 5", "optimal", -5),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_beyond_doubles(text, status, objective, hint):
    result = solve(parse(text), hint=hint)
    assert (result.status, result.objective) == (status, objective)


@both_paths
def test_nothing_to_solve(hint):
    assert solve(Model([], constant=3), hint=hint).objective == 3
    assert solve(Model([], [[]], row_lower=[1]), hint=hint).status == "infeasible"
    assert solve(Model([1, -1], bounds=(2, 5)), hint=hint).x == {"x1": 2, "x2": 5}
    assert solve(Model([1], bounds=(2, 1)), hint=hint).certificate.crossed == "x1"


def test_duals_are_derivatives_for_min_and_max():
    rows = "; a: x + 2y <= 10; b: 3x + 2y <= 18"
    assert solve(parse("max 4x + 5y" + rows)).duals == {"a": Fraction(7, 4), "b": Fraction(3, 4)}
    assert solve(parse("min -4x - 5y" + rows)).duals == {"a": -1.75, "b": -0.75}


def test_public_numbers_are_plain_fractions():
    result = solve(parse("max x; 3x <= 1"))
    for value in (result.objective, result.x["x"], *result.duals.values()):
        assert type(value) is Fraction
        assert type(value.numerator) is type(value.denominator) is int
        assert hash(value) == hash(Fraction(1, 3))
