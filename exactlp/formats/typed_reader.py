"""What typed notation means where it differs from CPLEX LP: statements about one variable."""

from exactlp.arithmetic.rationals import ZERO, excerpt
from exactlp.formats.draft import Draft, Misread, Options, Side, as_bound
from exactlp.formats.lp_reader import Interval, Reader, on_one_variable


def read(text: str, options: Options) -> Draft:
    """Read with a person's meaning: `x >= -5` and `x <= 0` replace the default x ≥ 0."""
    return _TypedReader(text, options).read()


class _TypedReader(Reader):
    def __init__(self, text: str, options: Options) -> None:
        super().__init__(text, options, typed=True)
        self.below_zero: set[int] = set()
        """The variables that some statement shows are not meant to be non-negative."""

    def constrain(self, label: str, interval: Interval, listed: bool) -> None:
        """Sign conditions, intervals and lists are bounds. `x <= 4` is a row, as in textbooks."""
        coefficients = list(interval.terms.values())
        if len(coefficients) != 1 or not coefficients[0]:
            self.add_row(label, interval)
            return
        j, lower, upper = on_one_variable(interval)
        two_sided = lower is not None and upper is not None
        sign_or_interval = interval.chained if two_sided else upper == 0 or _at_most_zero(lower)
        if listed or (not label and coefficients[0] == 1 and sign_or_interval):
            self.bound(j, lower, upper)
        else:
            self.add_row(label, interval)
            self._note_sign(j, lower, upper)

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

    def allow_chain(self) -> None:
        """`x <= y <= z` is a row for each relation."""

    def conclude(self) -> None:
        """Drop the default where it was contradicted, and question what may be a slip."""
        draft = self.draft
        for j in self.below_zero:
            draft.lower.setdefault(j, None)
        for name, (position, word) in self.expressions.doubts.items():
            if name in draft.variables:
                raise Misread(
                    self.scanner.line(position),
                    f"{excerpt(word)} is ambiguous, since {name!r} is a variable: put a space "
                    "before the variable, or write the number without an exponent",
                )
        for name, j in draft.variables.items():
            if j not in draft.costs and not draft.columns[j]:
                draft.warn(0, "unused", f"variable {excerpt(name)} is in no row, nor the objective")
            if "_" in name and (twin := name.replace("_", "")) in draft.variables:
                draft.warn(0, "twin", f"{excerpt(name)} and {excerpt(twin)} are two variables")


def _at_most_zero(side: Side | None) -> bool:
    return side is not None and side <= ZERO
