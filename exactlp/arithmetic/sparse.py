"""Sums of sparse vectors, the inner loop of everything exact and sparse."""

from collections.abc import Mapping, Sequence

from gmpy2 import mpq

from exactlp.arithmetic.rationals import Sparse, over_common_denominator

LONG = 128
"""From this many bits in a denominator, a gcd costs more than a call into GMP."""


class Unreliable(Exception):
    """Floating point has nothing useful to suggest, so the caller must do without it."""


def by_rows(columns: Mapping[int, Sparse]) -> dict[int, dict[int, mpq]]:
    """The rows that are not empty, of a matrix given by columns."""
    rows: dict[int, dict[int, mpq]] = {}
    for j, column in columns.items():
        for i, value in column.items():
            if i in rows:
                rows[i][j] = value
            else:
                rows[i] = {j: value}
    return rows


def add_multiple(target: dict[int, mpq], factor: mpq, vector: Sparse) -> None:
    """target += factor · vector, keeping zeros out."""
    for k, value in vector.items():
        if k not in target:
            target[k] = factor * value
        elif total := target[k] + factor * value:
            target[k] = total
        else:
            del target[k]


def combination(
    vectors: Sequence[Sparse] | Mapping[int, Sparse], weights: Sparse
) -> dict[int, mpq]:
    """The sum of weights[k] · vectors[k]. Long weights cost one gcd an entry, not one a term."""
    total: dict[int, mpq] = {}
    if all(weight.denominator.bit_length() < LONG for weight in weights.values()):
        for k, weight in weights.items():
            add_multiple(total, weight, vectors[k])
        return total
    numerators, denominator = over_common_denominator(list(weights.values()))
    for k, numerator in zip(weights, numerators):
        add_multiple(total, numerator, vectors[k])
    return {k: value / denominator for k, value in total.items()}
