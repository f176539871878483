import json
from itertools import combinations

import pytest
from gmpy2 import mpq
from hypothesis import given
from hypothesis import strategies as st
from sympy import Matrix

from exactlp.model import size
from exactlp.model.forms import standard_form
from exactlp.model.public import unwrap
from tests.support import models


def measure(A, b, c):
    return size.measure([list(map(mpq, row)) for row in A], list(map(mpq, b)), list(map(mpq, c)))


matrices = st.integers(1, 4).flatmap(
    lambda n: st.lists(st.lists(st.integers(-4, 4), min_size=n, max_size=n), min_size=1, max_size=4)
)


@pytest.mark.parametrize(
    ("A", "b", "c", "expected"),
    [
        ([[1, 1, 2], [2, 1, 3]], [5, 8], [1, 2, 4], (33, 17)),
        ([["1/2", "1/2", 1], [2, 1, 3]], ["5/2", 8], ["1/4", "1/2", 1], (33, 17)),
        ([[1]], [1], [1], (6, 8)),
        ([[0]], [0], [0], (3, 5)),
        ([], [], [3], (3, 6)),
    ],
)
def test_worked_values(A, b, c, expected):
    found = measure(A, b, c)
    assert (found.size, found.L, found.exact) == (*expected, True)


@given(matrices)
def test_det_max_is_the_largest_minor_and_hadamard_bounds_it(A):
    m, n = len(A), len(A[0])
    largest = max(
        abs(Matrix(A).extract(list(rows), list(columns)).det())
        for k in range(1, min(m, n) + 1)
        for rows in combinations(range(m), k)
        for columns in combinations(range(n), k)
    )
    assert measure(A, [0] * m, [0] * n).det_max == largest
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(size, "MAX_SUBMATRICES", 0)
        bounded = measure(A, [0] * m, [0] * n)
    assert bounded.det_max >= largest
    assert bounded.exact == (largest == 0)


@given(models(scaled=True))
def test_sparse_dense_and_scaled_data_measure_the_same(model):
    form = standard_form(unwrap(model))
    expected = size.measure_lp(unwrap(model))
    assert size.measure(form.A, form.b, form.c) == expected
    assert size.measure(*size.integer_data(form.A, form.b, form.c)) == expected


def test_info_shows_size_and_l(cli, tmp_path):
    path = tmp_path / "model.txt"
    path.write_text("min x + 2y + 4z; x + y + 2z = 5; 2x + y + 3z = 8")
    status, out, _ = cli("info", path)
    assert status == 0
    assert out.splitlines()[-2:] == ["size           33", "L              17 (exact)"]
    facts = json.loads(cli("info", path, "--json")[1])
    assert [facts[key] for key in ("rows", "columns", "size", "L")] == [2, 3, 33, 17]


def test_info_labels_an_upper_bound(cli, data):
    path = data / "netlib" / "afiro.mps.gz"
    assert "an upper bound" in cli("info", path)[1]
    assert json.loads(cli("info", path, "--json")[1])["L_exact"] is False
