"""Numbers in and out."""

import pickle
import sys
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest
import sympy
from gmpy2 import mpq
from hypothesis import given
from hypothesis import strategies as st

from exactlp import InputError
from exactlp.arithmetic.rationals import decimal_text, rational_text, to_fraction, to_rational


@pytest.mark.parametrize(
    "value",
    [
        *(0.1, "0.1", "1/10", "1D-1", ".2/2", Fraction(1, 10), mpq(1, 10), Decimal("0.1")),
        *(np.float64(0.1), np.float32(0.1), np.array(0.1), sympy.Rational(1, 10), sympy.Float(0.1)),
    ],
    ids=repr,
)
def test_one_tenth(value):
    assert to_rational(value) == mpq(1, 10)


@given(st.floats(allow_nan=False, allow_infinity=False))
def test_both_readings_of_a_float(value):
    assert to_rational(value) == Fraction(repr(value))
    assert to_rational(value, "binary") == Fraction(value)


@pytest.mark.parametrize(
    "value", [float("nan"), float("inf"), "1/0", "1,5", "1e999999999", "", None, 1j, sympy.sqrt(2)]
)
def test_refused(value):
    with pytest.raises(InputError):
        to_rational(value)


@given(st.fractions())
def test_a_fraction_is_a_whole_fraction(value):
    made = to_fraction(mpq(value))
    assert (made, hash(made), repr(made)) == (value, hash(value), repr(value))
    assert pickle.loads(pickle.dumps(made)) + 1 == value + 1


def test_past_pythons_digit_limit():
    limit, value = sys.get_int_max_str_digits(), Fraction(10**5000 + 1, 3)
    assert to_rational(rational_text(value)) == value
    assert decimal_text(value, 3) == "3.33e+4999"
    assert sys.get_int_max_str_digits() == limit


@pytest.mark.parametrize(
    ("value", "text"),
    [("461/328", "1.405"), ("-2/3", "-0.6667"), ("9.9999", "10"), ("1e-7", "1e-07"), ("0", "0")],
)
def test_decimals(value, text):
    assert decimal_text(to_rational(value), 4) == text
