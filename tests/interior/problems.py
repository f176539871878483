"""The source texts' examples, and generators of programs in standard and in Karmarkar's form."""

from fractions import Fraction

from hypothesis import strategies as st

from exactlp import Model, parse

METHODS = ("affine", "karmarkar", "sliding", "todd-burrell", "ye", "entropy")


def fractions(text):
    return tuple(map(Fraction, text.split()))


def dot(left, right):
    return sum(a * b for a, b in zip(left, right, strict=True))


def standard(c, A, b):
    return Model(c, A, row_lower=b, row_upper=b)


def in_karmarkar_form(c, A, constant=0):
    b = [0] * len(A) + [1]
    return Model(c, [*A, [1] * len(c)], row_lower=b, row_upper=b, constant=constant)


HILLIER = parse("max x1 + 2 x2; x1 + x2 <= 8")
GOEMANS = standard([1, 2, 4], [[1, 1, 2], [2, 1, 3]], [5, 8])
EXAMPLE_6_1 = in_karmarkar_form([-1, 0, 0], [[0, 1, -1]], constant=1)
EXAMPLE_6_2 = in_karmarkar_form(
    [-1, -2, 0, 0, 4], [[0, 1, -1, 0, 0], [2, -2, 4, 0, -4], [1, 2, 0, 1, -4]]
)
EXAMPLE_6_5 = in_karmarkar_form([0, 0, -1], [[1, -1, 0]])


def vectors(n, low=-4, high=4):
    return st.lists(st.integers(low, high), min_size=n, max_size=n)


@st.composite
def karmarkar_models(draw):
    """The centre is feasible, and the optimum is anything."""
    n = draw(st.integers(3, 6))
    rows = draw(st.lists(vectors(n - 1), max_size=n - 2))
    c = draw(st.lists(st.integers(-9, 9), min_size=n, max_size=n, unique=True))
    return in_karmarkar_form(c, [[*row, -sum(row)] for row in rows])
