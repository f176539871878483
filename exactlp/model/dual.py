"""The dual of any linear program."""

from gmpy2 import mpq

from exactlp.arithmetic.rationals import ONE, ZERO, Bound
from exactlp.model.lp import LP, Column, Constraint, assemble, fresh_name


def dual(lp: LP) -> LP:
    """The dual, with the same optimal value: a variable for each row, a row for each variable.

    Each takes the name of its counterpart. A bound of zero becomes the sense of the variable's
    row, as in the textbook's table. Any other bound, and each side of a ranged row, gets a
    multiplier of its own, named with `_lo` or `_up`.
    """
    taken = set(lp.row_names)
    columns: list[Column] = []
    # The sign that a multiplier may have on a lower bound, and on an upper one.
    on_lower: tuple[Bound, Bound] = (ZERO, None) if lp.sense == "min" else (None, ZERO)
    on_upper = on_lower[1], on_lower[0]
    free: tuple[Bound, Bound] = (None, None)

    def add_multipliers(name: str, lo: Bound, hi: Bound, keep_name: bool) -> range:
        first = len(columns)
        sides = [("lo", lo, on_lower), ("up", hi, on_upper)] if lo != hi else [("fix", lo, free)]
        keep_name &= lo == hi or lo is None or hi is None
        for suffix, side, signs in sides:
            if side is not None:
                label = name if keep_name else fresh_name(f"{name}_{suffix}", taken)
                columns.append(Column(label, side, *signs))
        return range(first, len(columns))

    of_row = [add_multipliers(*row, True) for row in zip(lp.row_names, lp.row_lower, lp.row_upper)]
    rows = []
    for name, column, cost, lo, hi in zip(lp.names, lp.columns, lp.c, lp.lower, lp.upper):
        entries: dict[int, mpq] = {k: a for i, a in column.items() for k in of_row[i]}
        at_most, at_least = (lo == 0, hi == 0) if lp.sense == "min" else (hi == 0, lo == 0)
        own = add_multipliers(name, lo or None, hi or None, False)
        entries.update(dict.fromkeys(own, ONE))
        rows.append(
            Constraint(name, entries, None if at_most else cost, None if at_least else cost)
        )
    return assemble("max" if lp.sense == "min" else "min", columns, rows, lp.constant, lp.name)
