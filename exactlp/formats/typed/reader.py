"""What typed notation means where it differs from CPLEX LP: statements about one variable."""

import re

from exactlp.arithmetic.rationals import ZERO, excerpt
from exactlp.errors import InputError
from exactlp.formats.draft import INFINITY, Draft, Misread, Options, Side, as_bound
from exactlp.formats.lp.reader import DISCRETE, Reader
from exactlp.formats.lp.statements import Relations
from exactlp.formats.typed.prose import plain
from exactlp.formats.typed.slips import EVERY_VARIABLE, MISTAKEN, families, slips, stem_of

# A line of known names that restates the default. The writer lists most variables so.
_NON_NEGATIVE = re.compile(r"(?a)(\w++(?:, \w++){1,999}+) >= 0(?=\n *+(?:[A-Za-z]|\Z))")


def read(text: str, options: Options) -> Draft:
    """Read with a person's meaning: `x >= -5` and `x <= 0` replace the default x ≥ 0."""
    return _TypedReader(plain(text), options).read()


class _TypedReader(Reader):
    def __init__(self, text: str, options: Options) -> None:
        super().__init__(text, options, typed=True)
        self.below_zero: dict[int, int] = {}
        """The variables that some statement shows are not meant to be non-negative, and its line
        if it shows that only indirectly, as `-x <= 5` does."""
        self.dashes = [0, 0]
        """How many rows start otherwise, and how many with a dash and a blank."""

    def variable(self, name: str) -> int:
        """The position of a variable, unless it is a function's call or the end of a number."""
        if name not in self.draft.variables and (mistaken := MISTAKEN.match(name)):
            cause = "is a function" if mistaken["function"] else "is the rest of a number"
            raise InputError(f"{excerpt(name)} {cause}, and cannot be a variable")
        return super().variable(name)

    def _item(self, section: str) -> None:
        scanner, known = self.scanner, self.draft.variables
        listed = section == "constraints" and _NON_NEGATIVE.match(scanner.text, scanner.start)
        if not listed or not all(map(known.__contains__, names := listed[1].split(", "))):
            return super()._item(section)
        lower = self.draft.lower
        for j in map(known.__getitem__, names):
            lower[j] = max(lower.get(j) or ZERO, ZERO)
        self.last = names
        return scanner.jump(listed.end())

    def constrain(self, statement: Relations) -> None:
        """Sign conditions, intervals and lists are bounds. `x <= 4` is a row, as in textbooks."""
        label = statement.label
        for interval in statement.intervals:
            if not interval.terms:
                self.draft.warn(self.scanner.line(self.start), "empty", "this row has no variables")
            if len(interval.terms) == 1 and (coefficient := next(iter(interval.terms.values()))):
                j, lower, upper = interval.on_one_variable()
                is_sign = (lower is None and upper == 0) or (upper is None and _at_most_zero(lower))
                bare = not statement.label and coefficient == 1
                if statement.listed or (bare and (is_sign or statement.double)):
                    self.bound(j, lower, upper)
                    continue
                line = self.scanner.line(self.start) if coefficient < 0 else 0
                self._note_sign(j, lower, upper, line)
            self.add_rows(label, [interval])
            self.dashes[self.scanner.text.startswith(("- ", "– "), self.start)] += 1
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

    def _note_sign(self, j: int, lower: Side | None, upper: Side | None, line: int = 0) -> None:
        if _at_most_zero(upper) if lower is None else lower < ZERO:
            self.below_zero[j] = line and self.below_zero.get(j, line)

    def conclude(self) -> None:
        """Drop the default where it was contradicted, and question what may be a slip."""
        draft = self.draft
        self._spread_bounds()
        names = list(draft.variables)
        for j, line in self.below_zero.items():
            if line and j not in draft.lower:
                message = f"this row lets {excerpt(names[j])} go below zero; '>= 0' would stop that"
                draft.warn(line, "below", message)
            draft.lower.setdefault(j, None)
        if self.unplaced and not self.ended:
            line, kind = self.unplaced
            raise Misread(line, f"say which variables are {kind}, as in 'x, y {kind}'")
        for name, (position, word) in self.doubts.items():
            if name in draft.variables:
                raise Misread(
                    self.scanner.line(position),
                    f"{excerpt(word)} is ambiguous, since {name!r} is a variable: put a space "
                    "before the variable, or write the number without an exponent",
                )
            neighbours = "df" if name == "e" else [f"{name[0]}{k}" for k in range(1, 10)]
            if "." not in word and not draft.variables.keys().isdisjoint(neighbours):
                message = f"{excerpt(word)} is read as a number, not as a multiple of {name!r}"
                draft.warn(self.scanner.line(position), "exponent", message)
        if self.dashes[1] > 1 and not self.dashes[0]:
            draft.warn(0, "dashes", "the '- ' before every row is read as a minus, not as a bullet")
        for kind, message in slips(draft, self.lone_sides):
            draft.warn(0, kind, message)

    def _spread_bounds(self) -> None:
        """`x >= 0` is about x1, x2 and so on, where nothing else mentions an x."""
        draft = self.draft
        unused = [
            (name, j)
            for name, j in draft.variables.items()
            if j not in draft.costs and not draft.columns[j]
        ]
        members = families(draft) if unused else {}
        members[EVERY_VARIABLE] = list(draft.variables.values()) if unused else []
        firsts: dict[str, int] = {}
        for name, j in unused:
            if stem := stem_of(name, members):
                self._copy_bounds(j, [firsts.setdefault(stem, j)])
                draft.dropped.add(j)
        for stem, j in firsts.items():
            self._copy_bounds(j, members[stem])

    def _copy_bounds(self, j: int, targets: list[int]) -> None:
        lower, upper = self.draft.lower, self.draft.upper
        sides = -INFINITY if j in lower and lower[j] is None else lower.get(j), upper.get(j)
        for k in targets:
            self.bound(k, *sides)
        for kind in DISCRETE:
            if (kind, j) in self.discrete:
                self.discrete.update({(kind, k): None for k in targets})


def _at_most_zero(side: Side | None) -> bool:
    return side is not None and side <= ZERO
