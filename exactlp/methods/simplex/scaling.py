"""Bring a badly scaled program within reach of doubles. Scaling leaves every basis as it was."""

from dataclasses import replace

import numpy as np
from gmpy2 import mpq

from exactlp.arithmetic.rationals import ZERO, Bound, magnitude
from exactlp.model.lp import LP

SWEEPS = 60


def balance(lp: LP) -> tuple[LP, list[mpq]]:
    """The program with its rows and columns multiplied by powers of two, and the rows' powers."""
    exponents = _exponents(lp)
    *rows, objective = (mpq(2) ** k for k in exponents[0])
    columns = [mpq(2) ** k for k in exponents[1]]

    def times(bounds: tuple[Bound, ...], factors: list[mpq], power: int) -> tuple[Bound, ...]:
        return tuple(bound and bound * factor**power for bound, factor in zip(bounds, factors))

    balanced = replace(
        lp,
        c=tuple(cost * objective * g for cost, g in zip(lp.c, columns)),
        constant=ZERO,
        columns=tuple(
            {i: a * rows[i] * g for i, a in column.items()}
            for column, g in zip(lp.columns, columns)
        ),
        lower=times(lp.lower, columns, -1),
        upper=times(lp.upper, columns, -1),
        row_lower=times(lp.row_lower, rows, 1),
        row_upper=times(lp.row_upper, rows, 1),
    )
    return balanced, rows


def _exponents(lp: LP) -> tuple[list[int], list[int]]:
    """Curtis and Reid's scaling: the least squares of the logarithms, by alternating means.

    The costs are row m and the rows' bounds column n. A variable's bound u counts as an entry 1/u
    in row m + 1. Column n and row m + 1 stay as they are, which fixes the scale of x.
    """
    m, n = lp.m, lp.n
    entries = [(i, j, a) for j, column in enumerate(lp.columns) for i, a in column.items()]
    entries += [(m, j, cost) for j, cost in enumerate(lp.c) if cost]
    for sides, bounds in ((lp.row_lower, lp.lower), (lp.row_upper, lp.upper)):
        entries += [(i, n, side) for i, side in enumerate(sides) if side]
        entries += [(m + 1, j, 1 / bound) for j, bound in enumerate(bounds) if bound]
    i, j = np.array([entry[:2] for entry in entries]).T
    logs = np.array([magnitude(entry[2]) for entry in entries])
    in_row = np.maximum(np.bincount(i, minlength=m + 2), 1)
    in_column = np.maximum(np.bincount(j, minlength=n + 1), 1)
    columns = np.zeros(n + 1)
    for _ in range(SWEEPS):
        rows = -np.bincount(i, logs + columns[j], m + 2) / in_row
        rows[-1] = 0
        columns = -np.bincount(j, logs + rows[i], n + 1) / in_column
        columns[-1] = 0
    # HiGHS drops tiny entries but refuses huge ones, so any spread that is left goes below 1.
    largest = np.zeros(m + 2)
    np.maximum.at(largest, i[j < n], (logs + rows[i] + columns[j])[j < n])
    rows -= largest
    return [round(k) for k in rows[:-1].tolist()], [round(k) for k in columns[:-1].tolist()]
