"""VIPR files, judged by a checker written from the format's specification alone.

Where the format's own `viprchk` is installed, it judges them too.
"""

import shutil
import subprocess
from collections import Counter
from fractions import Fraction as F

import pytest
from hypothesis import given

from exactlp import InputError, Model, parse, solve, write_certificate
from tests.support import models

SIGN = {"G": 1, "E": 0, "L": -1}


def proven(text):
    """The optimum that the file proves, or None for infeasibility; else AssertionError."""
    tokens = iter(text[text.index("\nVER") :].split())

    def after(*keywords):
        assert [next(tokens) for _ in keywords] == list(keywords)
        return next(tokens)

    def vector():
        count = next(tokens)
        if count == "OBJ":
            return objective
        return {int(next(tokens)): F(next(tokens)) for _ in range(int(count))}

    def constraint():
        labels.append(next(tokens))
        return SIGN[next(tokens)], F(next(tokens)), vector()

    def value(terms, x):
        return sum(a * x.get(j, 0) for j, a in terms.items())

    labels, names = [], [next(tokens) for _ in range(int(after("VER", "1.0", "VAR")))]
    direction = {"min": 1, "max": -1}[after("INT", "0", "OBJ")]
    objective = vector()
    count, bound_count = int(after("CON")), int(next(tokens))
    constraints = [constraint() for _ in range(count)]
    assert all(len(terms) == 1 for _, _, terms in constraints[:bound_count])
    optimum = None
    if after("RTP") == "range":
        optimum = F(next(tokens))
        assert F(next(tokens)) == optimum
        after("SOL", "1")
        x = vector()
        assert value(objective, x) == optimum
        for sign, side, terms in constraints:
            assert value(terms, x) == side or sign * (value(terms, x) - side) > 0
    else:
        assert after("SOL") == "0"
    assert after("DER") == "1"
    sign, side, terms = constraint()
    assert after("{") == "lin"
    combined, total = Counter(), 0
    for k, weight in vector().items():
        assert sign * weight * constraints[k][0] >= 0
        combined.update({j: weight * a for j, a in constraints[k][2].items()})
        total += weight * constraints[k][1]
    assert {j: a for j, a in combined.items() if a} == terms
    assert sign * (total - side) >= 0
    assert list(tokens) == ["}", "-1"]
    assert (len(set(names)), len(set(labels))) == (len(names), len(labels))
    if optimum is None:
        assert not terms and sign * side > 0
    else:
        assert (sign, side, terms) == (direction, optimum, objective)
    return optimum


def check(result, path):
    write_certificate(result, path)
    assert proven(path.read_text()) == result.objective
    if viprchk := shutil.which("viprchk"):
        assert subprocess.run([viprchk, path], capture_output=True).returncode == 0


@given(model=models())
def test_generated_models(model, tmp_path_factory):
    if (result := solve(model)).status != "unbounded":
        check(result, tmp_path_factory.getbasetemp() / "proof.vipr")


@pytest.mark.parametrize(
    "model",
    [
        parse("max 2x + constant + 7; x_lo: 1 <= x + constant <= 5/2; proof: x <= 1"),
        parse("min x + 3; x + y >= 5; x + y <= 4"),
        parse("min x; 2 <= x <= 1"),
        parse("min x; 2 <= x + y <= 1"),
        parse("min x; 0x >= 1"),
        parse("min 0x"),
        parse("max 5"),
        Model([1, 2, 3], [[1, 1, 1]], row_lower=[1], names=["a b", "a_b", " "], row_names=["%\né"]),
    ],
)
def test_constants_ranges_crossings_and_odd_names(model, tmp_path):
    check(solve(model), tmp_path / "proof.VIPR")


def test_the_file_states_the_model_and_a_false_one_is_caught(tmp_path):
    write_certificate(solve(parse("max 3x; cap: 2x <= 5")), tmp_path / "p.vipr")
    text = (tmp_path / "p.vipr").read_text()
    assert "OBJ max\n1  0 3\nCON 2 1\nx_lo G 0 1  0 1\ncap L 5 1  0 2\nRTP range 15/2 15/2" in text
    for old, new in (
        ("cap L 5", "cap L 6"),
        ("cap L", "cap G"),
        ("1 3/2", "1 2"),
        ("0 5/2", "0 3"),
    ):
        assert old in text
        with pytest.raises(AssertionError):
            proven(text.replace(old, new))


def test_unboundedness_cannot_be_stated(tmp_path):
    with pytest.raises(InputError, match="VIPR cannot state unboundedness"):
        write_certificate(solve(parse("max x")), tmp_path / "p.vipr")
    assert not list(tmp_path.iterdir())
