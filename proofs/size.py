"""Proposition 13 of Goemans's "Linear Programming", corrected: L ≤ size(LP) − mn + 3.

Write bits(k) = ⌈log₂(|k| + 1)⌉, so that size(k) = 1 + bits(k) and 1 + |k| ≤ 2^bits(k).

Taken as given: induction, and Hadamard's inequality |det B| ≤ ∏‖columns‖ ≤ ∏‖columns‖₁.
"""

from sympy import oo, symbols

from proofs.kit import at_least, theorem

a, b, m, n, entries = symbols("a b m n mn", positive=True)
bits_A, bits_b, bits_c, bits_det, bits_b_max, bits_c_max = symbols(
    "bits_A bits_b bits_c bits_det bits_b_max bits_c_max", positive=True
)


@theorem
def lemma_14(one=1):
    """1 + ‖v‖₁ and 1 + |det B| are at most ∏(1 + |entry|), and so at most 2^(bits in all)."""
    at_least((1 + a) * (1 + b), one + (a + b))  # the inductive step over a column's entries
    at_least((1 + a) * (1 + b), one + a * b)  # and over the columns


@theorem
def proposition_13(slack=3, enough=4):
    """L ≤ size(LP) − mn + 3, and so L < size(LP) once mn ≥ 4."""
    lemma_14()
    parts = {bits_det: (0, bits_A), bits_b_max: (0, bits_b), bits_c_max: (0, bits_c)}
    size = (m * n + bits_A) + (m + bits_b) + (n + bits_c)
    L = (1 + bits_det) + (1 + bits_b_max) + (1 + bits_c_max) + m + n
    at_least(size - m * n + slack, L, parts)
    at_least(-1, -entries + slack, {entries: (enough, oo)})
