import pytest
from sympy import Symbol, symbols

from exactlp import InputError, Model, solve

x, y = symbols("x y")


def test_a_relation_that_a_symbols_sign_makes_true_still_holds():
    p = Symbol("p", nonnegative=True)
    assert solve(Model.from_sympy(p, [p >= 0], bounds={p: (None, 4)})).objective == 0


def test_terms_that_cancel_are_no_entries():
    assert solve(Model.from_sympy(x, [x + y >= y - 5, y <= y + 1])).objective == -5


def test_bounds_are_by_symbol():
    with pytest.raises(InputError, match="map each symbol"):
        Model.from_sympy(x, [], bounds=(None, None))
