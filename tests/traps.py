"""Small LPs of kinds that other solvers have got wrong, each with its right answer."""

from fractions import Fraction

from exactlp import parse

# name: (the optimum or the status, the model)
_TEXTS = {
    "all-variables-fixed": (
        "1",
        """
        min -x1 + x2
        subject to
          r1: x1 <= 1
          r2: x2 = 2
          1 <= x1 <= 1
          2 <= x2 <= 2
        """,
    ),
    "cycling-leaving-row-tie": (
        "-107/2",
        """
        min 7 x1 + 0 x2 - 4 x3 + 1.5 x4 + 1.5 x5
        subject to
          r1: 4 x1 + 5.5 x2 + 1.5 x3 + x4 - 3.5 x5 <= 0
          r2: x1 - 2.5 x2 - 2 x3 + 2.5 x4 + 0.5 x5 <= 0
          r3: 3 x1 - 0.5 x2 + 4 x3 - 12.5 x4 - 7 x5 <= 0
          r4: -x1 + 4.5 x2 + 2 x3 - 3.5 x4 - 2 x5 <= 0
          r5: 5.5 x1 + 2 x2 - 4.5 x3 - x4 + 9.5 x5 <= 1
          x1, x2, x3, x4, x5 >= 0
        """,
    ),
    "degenerate-zero-rhs": (
        "-2239/1115",
        """
        min -x1 - x2 - x3 - x4 - x5
        subject to
          r1: 22714 x1 + 1008 x2 + 13380 x3 - 2713.5 x4 - 1116 x5 <= 0
          r2: -4986 x1 - 1092 x2 - 31220 x3 + 17386.5 x4 + 684 x5 <= 0
          r3: -4986 x1 - 2713.5 x4 <= 0
          r4: 22714 x1 + 17386.5 x4 <= 0
          0 <= x1 <= 1
          0 <= x2 <= 1
          0 <= x3 <= 1
          0 <= x4 <= 1
          0 <= x5 <= 1
        """,
    ),
    "equalities-outside-box": (
        "infeasible",
        """
        min x1
        subject to
          r1: x1 + x2 = 1
          r2: x1 + 2 x2 = 0
          0 <= x1 <= 1
          0 <= x2 <= 1
        """,
    ),
    "primal-and-dual-infeasible": (
        "infeasible",
        """
        max 3 x1 + 2 x2 - 2 x3
        subject to
          r1: x2 - 2 x3 = 4
          r2: 4 x2 - 2 x3 <= 1
          x1, x2, x3 >= 0
        """,
    ),
    "ranged-rows-empty-column": (
        "1113/10",
        """
        max 9 x1 - 2 x2 - 2 x3
        subject to
          r1: 3 x1 - 8 x4 <= -67
          r2: -70 <= -5 x3 <= -39
          r3: 67 <= -10 x1 + 6 x3 <= 86
          r4: -2 x3 + 9 x4 <= 60
          -91 <= x1 <= 50
          -62 <= x2 <= 104
          -49 <= x3 <= 96
          -53 <= x4 <= 100
        """,
    ),
    "redundant-cover-row": (
        "2",
        """
        min x1 + x2
        subject to
          r1: x1 + x2 >= 1
          r2: x1 >= 1
          r3: x2 >= 1
          x1, x2 >= 0
        """,
    ),
    "sixths-sum-to-one": (
        "1",
        """
        min x1 + x2 + x3 + x4 + x5 + x6
        subject to
          r1: x1 >= 1/6
          r2: x2 >= 1/6
          r3: x3 >= 1/6
          r4: x4 >= 1/6
          r5: x5 >= 1/6
          r6: x6 >= 1/6
          x1, x2, x3, x4, x5, x6 >= 0
        """,
    ),
    "square-equality-system": (
        "-610/89",
        """
        min -x1 - 2 x2
        subject to
          r1: -x1 + 2.6 x2 = 4
          r2: 3 x1 + 1.1 x2 = 9
          x1, x2 >= 0
        """,
    ),
    "tiny-right-sides": (
        "99999999999999999/100000000000000000",
        """
        min 0 x1 + x2 + x3 + 0 x4 + 0 x5
        subject to
          r1: x1 - 0.1 x2 = -0.1
          r2: x1 >= -0.000000000000000001
          r3: x2 >= 0
          r4: x4 - 0.0128588 x6 + 0.00001 x7 = 0
          r5: x5 + 0.00001 x6 - 0.0128586 x7 = 0.0000000001
          r6: x3 - x4 >= 0
          r7: x3 + x4 >= 0
          r8: x3 - x5 >= 0
          r9: x3 + x5 >= 0
          x1 free
          x2 free
          x3 free
          x4 free
          x5 free
          x6 free
          x7 free
        """,
    ),
    "transport-redundant-equality": (
        "349300",
        """
        min 20 x1 + 14 x2 + 17 x3 + 15 x4 + 12 x5 + 12 x6 + 12 x7 + 10 x8 + 11 x9
        subject to
          r1: x1 + x4 + x7 = 7000
          r2: x2 + x5 + x8 = 12400
          r3: x3 + x6 + x9 = 7100
          r4: x1 + x2 + x3 = 13700
          r5: x4 + x5 + x6 = 5800
          r6: x7 + x8 + x9 = 7000
          x1, x2, x3, x4, x5, x6, x7, x8, x9 >= 0
        """,
    ),
    "unbounded-no-rows": (
        "unbounded",
        """
        max x1 + x2
        subject to
          0 <= x2 <= 10
          x1 >= 0
        """,
    ),
    "zero-row-nonzero-rhs": (
        "infeasible",
        """
        min 4 x1
        subject to
          r1: 2 x1 <= 4
          r2: 5 x1 <= 4
          r3: 0 x1 = 3
          r4: -8 x1 = 2
          r5: 9 x1 = 10
          x1 >= 0
        """,
    ),
}


def _trap(answer, text):
    if answer.isalpha():
        return parse(text), answer, None
    return parse(text), "optimal", Fraction(answer)


TRAPS = {name: _trap(*entry) for name, entry in _TEXTS.items()}
"""name: (model, status, objective)"""
