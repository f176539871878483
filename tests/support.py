"""What the tests share: places, outside programs and a generator of awkward models."""

import os
import shutil
from fractions import Fraction
from pathlib import Path

import pytest
from hypothesis import strategies as st

from exactlp import Model

ROOT = Path(__file__).resolve().parent.parent
EXAMPLES = ROOT / "examples"
DATA = Path(os.environ.get("EXACTLP_DATA", ROOT.parent / "shared" / "data")).resolve()
if (DATA / "data").is_dir():  # the variable may name the folder above
    DATA /= "data"


def program(name):
    """The path of an outside program that CI installs; elsewhere the test skips without it."""
    path = shutil.which(name)
    if path is None:
        if os.environ.get("EXACTLP_NO_SKIPS"):
            pytest.fail(f"{name} is not installed")
        pytest.skip(f"{name} is not installed")
    return path


@st.composite
def models(draw, max_rows=5, max_columns=5, scaled=False):
    """Small models with every kind of row and bound, often degenerate or rank-deficient.

    Most are built around a feasible point, so that all three verdicts occur.
    """
    small = st.sampled_from([0, 0, 1, -1, 2, -2, 3, 5, Fraction(1, 2), Fraction(-2, 3)])
    n, m = draw(st.integers(1, max_columns)), draw(st.integers(0, max_rows))
    vectors = st.lists(small, min_size=n, max_size=n)
    A = []
    for _ in range(m):
        if len(A) > 1 and draw(st.integers(0, 3)) == 0:
            A.append([a + b for a, b in zip(A[0], A[-1])])
        else:
            A.append(draw(vectors))
    point, c = draw(vectors), draw(vectors)
    shaken = draw(st.integers(0, 3)) == 0

    def around(value):
        gaps = st.sampled_from([0, 0, 1, 3, None])
        value += draw(small) if shaken else 0
        below, above = draw(gaps), draw(gaps)
        return [None if below is None else value - below, None if above is None else value + above]

    rows = [around(sum(a * x for a, x in zip(row, point))) for row in A]
    bounds = [around(x) for x in point]
    if scaled:
        powers = st.sampled_from([Fraction(10) ** k for k in (-400, -30, -9, 0, 0, 9, 30, 400)])
        for i in range(m):
            factor = draw(powers)
            A[i] = [a * factor for a in A[i]]
            rows[i] = [None if side is None else side * factor for side in rows[i]]
        for j in range(n):
            factor = draw(powers)
            c[j] *= factor
            for row in A:
                row[j] *= factor
            bounds[j] = [None if side is None else side / factor for side in bounds[j]]
    return Model(
        c,
        A,
        row_lower=[lower for lower, _ in rows],
        row_upper=[upper for _, upper in rows],
        bounds=bounds,
        sense=draw(st.sampled_from(["min", "max"])),
        constant=draw(small),
    )
