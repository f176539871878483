"""What typed notation means where it differs from CPLEX LP: statements about one variable."""

from exactlp.arithmetic.rationals import ZERO, excerpt
from exactlp.formats.draft import Draft, Misread, Options, Side, as_bound
from exactlp.formats.lp.reader import Reader
from exactlp.formats.lp.statements import Relations


def read(text: str, options: Options) -> Draft:
    """Read with a person's meaning: `x >= -5` and `x <= 0` replace the default x ≥ 0."""
    return _TypedReader(text, options).read()


class _TypedReader(Reader):
    def __init__(self, text: str, options: Options) -> None:
        super().__init__(text, options, typed=True)
        self.below_zero: set[int] = set()
        """The variables that some statement shows are not meant to be non-negative."""

    def constrain(self, statement: Relations) -> None:
        """Sign conditions, intervals and lists are bounds. `x <= 4` is a row, as in textbooks."""
        label = statement.label
        for interval in statement.intervals:
            if len(interval.terms) == 1 and (coefficient := next(iter(interval.terms.values()))):
                j, lower, upper = interval.on_one_variable()
                is_sign = (lower is None and upper == 0) or (upper is None and _at_most_zero(lower))
                bare = not statement.label and coefficient == 1
                if statement.listed or (bare and (is_sign or statement.double)):
                    self.bound(j, lower, upper)
                    continue
                self._note_sign(j, lower, upper)
            self.add_rows(label, [interval])
            label = ""

    def bound(self, j: int, lower: Side | None, upper: Side | None) -> None:
        """Every bound that a person states holds, so the tightest counts."""
        self._note_sign(j, lower, upper)
        for side, sign, bounds, tightest in (
            (lower, -1, self.draft.lower, max),
            (upper, 1, self.draft.upper, min),
        ):
            if side is not None:
                stated = [b for b in (as_bound(side, sign), bounds.get(j)) if b is not None]
                bounds[j] = tightest(stated, default=None)

    def _note_sign(self, j: int, lower: Side | None, upper: Side | None) -> None:
        if _at_most_zero(upper) if lower is None else lower < ZERO:
            self.below_zero.add(j)

    def conclude(self) -> None:
        """Drop the default where it was contradicted, and question what may be a slip."""
        draft = self.draft
        for j in self.below_zero:
            draft.lower.setdefault(j, None)
        for name, (position, word) in self.doubts.items():
            if name in draft.variables:
                raise Misread(
                    self.scanner.line(position),
                    f"{excerpt(word)} is ambiguous, since {name!r} is a variable: put a space "
                    "before the variable, or write the number without an exponent",
                )
            if name == "e" and not draft.variables.keys().isdisjoint("df"):
                message = f"{excerpt(word)} is read as a number, not as a multiple of 'e'"
                draft.warn(self.scanner.line(position), "exponent", message)
        for name, j in draft.variables.items():
            if j not in draft.costs and not draft.columns[j]:
                draft.warn(0, "unused", f"variable {excerpt(name)} is in no row, nor the objective")
            if "_" in name and (twin := name.replace("_", "")) in draft.variables:
                draft.warn(0, "twin", f"{excerpt(name)} and {excerpt(twin)} are two variables")


def _at_most_zero(side: Side | None) -> bool:
    return side is not None and side <= ZERO
