"""Lay linear expressions out as text, for the LP and typed writers."""

from collections.abc import Callable, Iterable, Iterator
from functools import cache

from gmpy2 import mpq

from exactlp.arithmetic.rationals import ZERO, Sparse
from exactlp.model.lp import LP

WIDTH = 100


class Algebra:
    """The terms of a program's objective and rows, each with its sign."""

    def __init__(self, lp: LP, spell: Callable[[mpq], str]) -> None:
        self.lp, self.spell = lp, spell
        self.coefficient = cache(self._coefficient)

    def _coefficient(self, value: mpq) -> str:
        sign = "- " if value < 0 else "+ "
        return sign if abs(value) == 1 else f"{sign}{self.spell(abs(value))} "

    def row(self, entries: Sparse) -> list[str]:
        """The terms of a row. An empty one is zero times a variable, as other readers want."""
        names = self.lp.names
        terms = [self.coefficient(a) + names[j] for j, a in entries.items()]
        return _opening(terms or [f"+ 0 {names[0]}" if names else "+ 0"])

    def objective(self) -> list[str]:
        """The objective's terms. Variables are read in order of first appearance, so zero costs
        are written as far as that order needs them."""
        lp = self.lp
        # The variables after `listed` must each appear in a row, in order.
        first_rows = [min(column, default=None) for column in lp.columns]
        listed, later = lp.n, lp.m
        while listed and not lp.c[listed - 1] and (first := first_rows[listed - 1]) is not None:
            if first > later:
                break
            listed, later = listed - 1, first
        terms = [self.coefficient(lp.c[j]) + lp.names[j] for j in range(min(lp.n, listed or 1))]
        if lp.constant or not terms:
            terms.append(("- " if lp.constant < ZERO else "+ ") + self.spell(abs(lp.constant)))
        return _opening(terms)


def _opening(terms: list[str]) -> list[str]:
    terms[0] = terms[0][2:] if terms[0][0] == "+" else "-" + terms[0][2:]
    return terms


def wrapped(head: str, pieces: Iterable[str], tail: str = "") -> Iterator[str]:
    """Lines that break only between pieces, so that each later one starts with a sign."""
    line = head
    for k, piece in enumerate(pieces):
        if k and len(line) + len(piece) >= WIDTH:
            yield line + "\n"
            line = "   "
        line += " " + piece
    yield f"{line} {tail}".rstrip() + "\n"
