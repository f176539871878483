"""Read algebraic notation: CPLEX LP, and models as people type them.

The two share their spellings. They differ in what a constraint on one variable means.
"""

import re
from itertools import pairwise
from typing import NamedTuple

from exactlp.arithmetic.rationals import ONE, ZERO, Bound, excerpt
from exactlp.errors import InputError
from exactlp.formats.draft import INFINITY, Draft, Misread, Options, Side, as_bound, check_count
from exactlp.formats.expressions import CONSTANT, Expressions, Linear
from exactlp.formats.numerals import HUGE
from exactlp.formats.tokens import RELATIONS, Scanner

_SENSE = re.compile(r"(?ai)(max|min)(?:imi[sz]e|imum)?\b\.?(?:[ \t]*+:)?")
_OBJECTIVE_NAME = re.compile(r"([^\W\d][\w(),]{0,255}+)[^\S\n]*+=(?![<>=])")
_INFINITE = re.compile(r"(?i)([-−–+]?)\s*+(?:∞|inf(?:inity)?(?=[\s;<>=≤≥,\\]|\Z))")
_LONE_NUMERAL = re.compile(r"[-−–+]?\s*+([0-9.]++[eEdD][+-]?[0-9]++)")
_FREE = ("free", "unrestricted", "urs")
_STATEMENT = re.compile(r"[<>=≤≥⩽⩾≦≧]")
_DECLARATION = re.compile(r"[^\s,]++(?:,|[^\S\n]++\w)")
_OBJECTIVE_END = re.compile(r"(?i)[\n;\\#]|//|\bs\.t\b|\bsubject to\b|\bsuch that\b|\Z")
_GLPK_CONSTANT = re.compile(r"\\\* constant term = (\S+) \*\\")
_TITLE = re.compile(r"\\\*? ?(?:Problem(?: name)?:|Model) +([^\n*]{1,255})")
_MIRROR = {"<=": ">=", ">=": "<=", "=": "="}


class Interval(NamedTuple):
    """What a statement says: lower ≤ terms ≤ upper. A side that it does not mention is None."""

    terms: Linear
    lower: Side | None
    upper: Side | None
    chained: bool = False
    """Whether it was written as `a <= terms <= b`."""


def read(text: str, options: Options) -> Draft:
    """Read with CPLEX's meaning: only the Bounds section changes a bound."""
    return Reader(text, options, typed=False).read()


class Reader:
    """Reads the objective, then statements and headings up to the end."""

    def __init__(self, text: str, options: Options, typed: bool) -> None:
        self.draft = Draft(text, options)
        self.scanner = Scanner(text, typed)
        self.expressions = Expressions(self.scanner, self.draft)
        self.labels: set[str] = set()
        self.discrete: dict[tuple[str, int], None] = {}
        self.ended = False

    def read(self) -> Draft:
        """Read the whole text."""
        try:
            self._objective()
            self._sections()
        except Misread:
            raise
        except InputError as error:
            raise Misread(self.scanner.line(), error) from None
        self.conclude()
        for kind, j in self.discrete:
            if kind == "binary":
                lower, upper = self.draft.lower.get(j), self.draft.upper.get(j)
                self.draft.lower[j] = ZERO if lower is None else max(lower, ZERO)
                self.draft.upper[j] = ONE if upper is None else min(upper, ONE)
            elif kind == "semi":
                self.draft.allow_zero(j)
        return self.draft

    def constrain(self, label: str, interval: Interval, listed: bool) -> None:
        """Take in a statement outside the Bounds section; `listed` if it is part of `x, y >= 0`."""
        self.add_row(label, interval)

    def bound(self, j: int, lower: Side | None, upper: Side | None) -> None:
        """Take in a bound. It replaces an earlier one."""
        if lower is not None:
            self.draft.lower[j] = as_bound(lower, -1)
        if upper is not None:
            self.draft.upper[j] = as_bound(upper, 1)

    def conclude(self) -> None:
        """Warn of what CPLEX's meaning may hide from the author."""
        draft, scanner = self.draft, self.scanner
        last = scanner.line()
        if not self.ended:
            message = (
                "there is no End, so the file may be cut off. It is read with CPLEX's meaning, in "
                "which a constraint never changes a bound; typed notation belongs in a .txt file"
            )
            draft.warn(last, "end", message)
        for name, j in draft.variables.items():
            if (upper := draft.upper.get(j)) is not None and upper < 0 and j not in draft.lower:
                message = "has a negative upper bound, and keeps its lower bound of 0"
                draft.warn(0, "negative", f"variable {excerpt(name)} {message}")
        for name, (position, word) in self.expressions.doubts.items():
            if name in draft.variables and name not in "eE":
                message = f"{excerpt(word)} is read as a number, not as a multiple of {name!r}"
                draft.warn(scanner.line(position), "exponent", message)

    def add_row(self, label: str, interval: Interval) -> None:
        """Append a row."""
        draft, i = self.draft, len(self.draft.row_names)
        if label and label in self.labels:
            raise InputError(f"the row name {excerpt(label)} is used twice")
        check_count(i + 1, "rows")
        self.labels.add(label)
        draft.row_names.append(label)
        draft.row_lower.append(_bound(interval.lower, -1))
        draft.row_upper.append(_bound(interval.upper, 1))
        for j, value in interval.terms.items():
            if value:
                draft.columns[j][i] = value

    def _objective(self) -> None:
        scanner, draft, text = self.scanner, self.draft, self.scanner.text
        if title := _TITLE.search(text, 0, scanner.start):
            draft.name = title[1].strip()
        if scanner.word.lower() == "problem":  # QSopt_ex
            scanner.advance()
            if not _SENSE.match(text, scanner.start):
                draft.name = scanner.word
                scanner.jump(
                    scanner.start + len(text[scanner.start : scanner.start + 255].split()[0])
                    if scanner.kind
                    else scanner.end
                )
        if not (sense := _SENSE.match(text, scanner.start)):
            raise scanner.unexpected("the objective, starting with 'max' or 'min'")
        draft.sense = "max" if sense[1].lower() == "max" else "min"
        scanner.jump(sense.end())
        if scanner.word.lower() == "multi" and text.startswith("-obj", scanner.end):
            raise InputError("several objectives are not linear programming")
        if not (scanner.starts_line and scanner.heading()):
            if label := scanner.label():
                draft.objective_name = label[0]
                scanner.jump(label[1])
            if named := _OBJECTIVE_NAME.match(text, scanner.start):
                draft.objective_name = named[1]
                scanner.jump(named.end())
        if scanner.kind in ("", ";") or (scanner.starts_line and scanner.heading()):
            return
        self.expressions.goes_on = self._objective_goes_on
        draft.costs = self.expressions.sum()
        draft.constant = draft.costs.pop(CONSTANT, ZERO)
        if constant := _GLPK_CONSTANT.search(text, scanner.previous_end, scanner.start):
            draft.constant += draft.numerals[constant[1]]
        self._end_statement()

    def _objective_goes_on(self) -> bool:
        """The next line belongs to the objective, unless it is a statement of its own."""
        text, start = self.scanner.text, self.scanner.start
        if (
            self.scanner.kind == "name"
            and self.scanner.starts_line
            and _DECLARATION.match(text, start)
        ):
            return False
        end = _OBJECTIVE_END.search(text, start)
        return not _STATEMENT.search(text, start, end.start() if end else len(text))

    def _sections(self) -> None:
        scanner, section = self.scanner, "objective"
        while scanner.kind:
            if scanner.take(";"):
                continue
            heading = scanner.heading()
            if section == "objective" and (label := scanner.label()) and label[0].lower() == "st":
                heading = "constraints", label[1]
            if heading is None:
                section = "constraints" if section == "objective" else section
                self._item(section)
                continue
            scanner.jump(heading[1])
            if heading[0] == "end":
                self.ended = True
                if scanner.kind:
                    raise scanner.unexpected("nothing after End")
            elif heading[0] in ("integer", "binary", "semi", "free") and self._names_follow():
                while self._names_follow():  # `int x, y` leaves the section as it is
                    self._item(heading[0])
            else:
                section = heading[0]

    def _names_follow(self) -> bool:
        return self.scanner.kind == "name" and not self.scanner.starts_line

    def _item(self, section: str) -> None:
        scanner = self.scanner
        if section == "refused":
            raise InputError("SOS, piecewise and general constraints are not linear programming")
        if section in ("constraints", "bounds"):
            start = scanner.start
            label, intervals, listed = self._statement()
            try:
                for interval in intervals:
                    if section == "bounds":
                        self.bound(*on_one_variable(interval))
                    else:
                        self.constrain(label, interval, listed)
                    label = ""
            except InputError as error:
                raise Misread(scanner.line(start), error) from None
            return
        if scanner.kind != "name":
            raise scanner.unexpected("a variable")
        self._declare(section, [scanner.word])
        scanner.advance()
        scanner.take(",")

    def _declare(self, kind: str, names: list[str]) -> None:
        for name in names:
            j = self.expressions.variable(name)
            if kind == "free":
                self.bound(j, -INFINITY, INFINITY)
            else:
                wording = "semi-continuous" if kind == "semi" else kind
                self.draft.relax(name, wording, self.scanner.line())
                self.discrete[kind, j] = None

    def _statement(self) -> tuple[str, list[Interval], bool]:
        """A chain of relations or a declaration: its label, its meaning, and if it has a list."""
        scanner, label = self.scanner, ""
        if found := scanner.label():
            label = found[0]
            scanner.jump(found[1])
        if names := self._declared_names():
            kind = scanner.word.lower()
            self._declare("free" if kind in _FREE else kind, names)
            scanner.advance()
            if scanner.word.lower() == "in" and not scanner.starts_line:  # "in sign"
                scanner.advance()
                scanner.take("name")
            self._end_statement()
            return label, [], False
        self.expressions.goes_on = lambda: True
        # Some writers leave the left side of an empty row out.
        sides = [[{}] if label and scanner.kind in RELATIONS else self._side(True)]
        relations: list[str] = []
        self.expressions.goes_on = lambda: False
        while scanner.kind in RELATIONS:
            relations.append(scanner.kind)
            scanner.advance()
            constant = len(sides) == 1 and not any(map(_has_variables, sides[0]))
            sides.append(self._side(constant))
        if not relations:
            if scanner.starts_line and scanner.kind:
                raise Misread(
                    scanner.line(scanner.previous_end), "expected <=, >= or = on this line"
                )
            raise scanner.unexpected("an operator, or <=, >= or =")
        self._end_statement()
        try:
            return label, self._meaning(sides, relations), max(map(len, sides)) > 1
        except InputError as error:
            raise Misread(scanner.line(scanner.previous_end), error) from None

    def _declared_names(self) -> list[str]:
        """The names of `x, y free`, if that is what stands here."""
        scanner = self.scanner
        if scanner.kind != "name":
            return []
        mark, names = scanner.previous_end, self._name_list()
        if self._names_follow() and scanner.word.lower() in ("is", "are"):
            scanner.advance()
        if self._names_follow() and scanner.word.lower() in (*_FREE, "integer", "binary"):
            return names
        scanner.jump(mark)
        return []

    def _name_list(self) -> list[str]:
        scanner, known = self.scanner, self.draft.variables
        names = []
        while scanner.kind == "name":
            parts = scanner.word.split(",")  # in CPLEX LP, `x,y` could also be one name
            split = scanner.word not in known and all(part in known for part in parts)
            names += parts if split else [scanner.word]
            scanner.advance()
            if not scanner.take(","):
                break
        return names

    def _side(self, may_be_list: bool) -> list[Linear | float]:
        """One expression, an infinity, or each variable of `x, y, z`."""
        scanner, text = self.scanner, self.scanner.text
        start = scanner.start
        if infinite := _INFINITE.match(text, start):
            scanner.jump(infinite.end())
            return [INFINITY if infinite[1] in "+" else -INFINITY]
        if may_be_list and scanner.kind == "name":
            mark, names = scanner.previous_end, self._name_list()
            if len(names) > 1:
                return [{self.expressions.variable(name): ONE} for name in names]
            scanner.jump(mark)
        terms = self.expressions.sum()
        if abs(terms.get(CONSTANT, ZERO)) >= HUGE and (
            numeral := _LONE_NUMERAL.fullmatch(text, start, scanner.previous_end)
        ):
            side = self.draft.side(numeral[1], terms[CONSTANT], scanner.line(start))
            return [side if isinstance(side, float) else terms]
        return [terms]

    def _meaning(self, sides: list[list[Linear | float]], relations: list[str]) -> list[Interval]:
        if len(set(relations)) > 1:
            raise InputError("the relations of a chain must all point the same way")
        relation = relations[0]
        if (
            len(sides) == 3
            and relation != "="
            and not any(map(_has_variables, sides[0] + sides[2]))
        ):
            low, high = (sides[0], sides[2]) if relation == "<=" else (sides[2], sides[0])
            return [
                self._compare(middle, ">=", low[0])._replace(
                    upper=self._compare(middle, "<=", high[0]).upper, chained=True
                )
                for middle in sides[1]
            ]
        if len(sides) > 2:
            self.allow_chain()
        return [
            self._compare(a, relation, b)
            for left, right in pairwise(sides)
            for a in left
            for b in right
        ]

    def allow_chain(self) -> None:
        """CPLEX would read `x <= 4 y <= 5` as two rows, and a person as a chain."""
        raise InputError("a double inequality needs numbers at both ends; put one row on each line")

    def _compare(self, left: Linear | float, relation: str, right: Linear | float) -> Interval:
        if isinstance(left, float) or (_has_variables(right) and not _has_variables(left)):
            left, relation, right = right, _MIRROR[relation], left
        if isinstance(left, float):
            raise InputError("both sides are infinite")
        terms = dict(left)
        side: Side
        if isinstance(right, float):
            side = right
            terms.pop(CONSTANT, None)
        else:
            self.expressions.add(terms, {j: -value for j, value in right.items()})
            side = -terms.pop(CONSTANT, ZERO)
        return Interval(
            terms, None if relation == "<=" else side, None if relation == ">=" else side
        )

    def _end_statement(self) -> None:
        scanner = self.scanner
        if scanner.kind == "," and not scanner.text[scanner.end : scanner.end + 1].isdigit():
            scanner.advance()
        elif scanner.kind == "." or (scanner.word == "and" and not scanner.starts_line):
            scanner.advance()
            if scanner.kind == "number" and scanner.start == scanner.previous_end:
                raise scanner.unexpected("the end of the line")
        elif not (scanner.kind in ("", ";") or scanner.starts_line or scanner.heading()) and not (
            scanner.kind == "name" and scanner.start > scanner.previous_end and scanner.label()
        ):
            raise scanner.unexpected("an operator or the end of the line")


def _has_variables(side: Linear | float) -> bool:
    return isinstance(side, dict) and len(side) > (CONSTANT in side)


def _bound(side: Side | None, sign: int) -> Bound:
    return None if side is None else as_bound(side, sign)


def on_one_variable(interval: Interval) -> tuple[int, Side | None, Side | None]:
    """The variable of `lower ≤ ax ≤ upper`, and the bounds that this puts on it."""
    if len(interval.terms) != 1 or not all(interval.terms.values()):
        raise InputError("a bound must be on one variable; rows belong under Subject To")
    ((j, a),) = interval.terms.items()
    lower, upper = (
        side
        if side is None
        else side * (1 if a > 0 else -1)
        if isinstance(side, float)
        else side / a
        for side in (interval.lower, interval.upper)
    )
    return (j, lower, upper) if a > 0 else (j, upper, lower)
