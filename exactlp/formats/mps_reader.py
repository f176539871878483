"""Read MPS. A file is read as free format, and by its fixed columns if that fails."""

import re
from collections.abc import Callable, Iterator
from itertools import chain, repeat

from gmpy2 import mpq

from exactlp.arithmetic.rationals import ONE, ZERO, excerpt
from exactlp.errors import InputError
from exactlp.formats.draft import INFINITY, Draft, Misread, Options, Side, as_bound, check_count

_OBJECTIVE = -1
"""The objective's place among the rows."""
_CHUNK = 2**20
_MOST_FIELDS = 6
_WITH_ARGUMENT = ("NAME", "OBJSENSE", "OBJSENS", "OBJNAME")
_REFUSED = {
    **dict.fromkeys(("QUADOBJ", "QMATRIX", "QSECTION", "QCMATRIX"), "quadratic terms"),
    **dict.fromkeys(("SOS", "SETS"), "SOS constraints"),
    "CSECTION": "cones",
    "INDICATORS": "indicator constraints",
    "GENCONS": "general constraints",
    "PWLOBJ": "piecewise-linear costs",
}
_VALUED_BOUNDS = ("UP", "LO", "FX", "LI", "UI", "SC", "SI")
_PLAIN_BOUNDS = ("FR", "MI", "PL", "BV")
_DISCRETE = {"BV": "binary", "LI": "integer", "UI": "integer", "SC": "semi-continuous"}
_DISCRETE["SI"] = "semi-continuous"


def read(text: str, options: Options) -> Draft:
    """Read either layout. If both fail, the one that got further names the cause."""
    try:
        return _Reader(text, options, fixed=False).read()
    except Misread as error:
        as_free = error.with_traceback(None)
        as_free.__context__ = None
    try:
        return _Reader(text, options, fixed=True).read()
    except Misread as as_fixed:
        raise (as_fixed if as_fixed.line > as_free.line else as_free) from None


def _lines(text: str) -> Iterator[list[str]]:
    """The lines, a chunk at a time, so that they are never all in memory."""
    start = 0
    while start < len(text):
        end = text.find("\n", start + _CHUNK)
        end = len(text) if end < 0 else end
        yield text[start:end].split("\n")
        start = end + 1


def _fixed_fields(line: str) -> list[str]:
    """The fields by column, or by blanks for a line that does not keep to the columns."""
    gaps = line[:1] + line[3:4] + line[12:14] + line[22:24] + line[36:39] + line[47:49]
    if gaps.strip() or line[61:72].strip() or "\t" in line:
        return line.split(None, _MOST_FIELDS)
    fields = line[1:3], line[4:12], line[14:22], line[24:36], line[39:47], line[49:61]
    return [field.strip() for field in fields if field.strip()]


class _Reader:
    """Each section's method takes the section's records, and fills the draft in."""

    def __init__(self, text: str, options: Options, fixed: bool) -> None:
        self.draft = Draft(text, options)
        self.fixed = fixed
        lines = chain.from_iterable(_lines(text))
        free = map(str.split, lines, repeat(None), repeat(_MOST_FIELDS))
        records = map(_fixed_fields, lines) if fixed else free
        self.records = enumerate(map(self._uncommented, records) if "$" in text else records, 1)
        self.line = 1
        self.heading: list[str] = []
        """The record that ended the last section; empty at the end of the file."""
        self.rows: dict[str, int] = {}
        self.kinds: list[str] = []
        self.right_sides: dict[int, Side] = {}
        self.ranges: dict[int, Side] = {}
        self.first_sets: dict[str, str] = {}
        self.sections: dict[str, Callable[[], None]] = {
            "NAME": self._name,
            "OBJSENSE": self._sense,
            "OBJSENS": self._sense,
            "OBJNAME": self._objective_name,
            "ROWS": self._rows,
            "LAZYCONS": self._rows,
            "COLUMNS": self._columns,
            "RHS": lambda: self._row_values("RHS", self.right_sides),
            "RANGES": lambda: self._row_values("RANGES", self.ranges),
            "BOUNDS": self._bounds,
        }

    def read(self) -> Draft:
        try:
            self._read_sections()
        except Misread:
            raise
        except InputError as error:
            last = not any(fields for _, fields in self.records)
            cut = "; the file ends here without ENDATA, so it may be cut off" if last else ""
            raise Misread(self.line, f"{error}{cut}") from None
        return self.draft

    def _read_sections(self) -> None:
        for fields in self._section(start=True):
            raise InputError(f"expected NAME or ROWS, not {excerpt(' '.join(fields))}")
        seen = set()
        while self.heading and (section := self.heading[0].upper()) != "ENDATA":
            if section in _REFUSED:
                for _ in self._section():
                    raise InputError(f"{_REFUSED[section]} ({section}) are not linear programming")
            elif section in seen and section in ("ROWS", "COLUMNS"):
                raise InputError(f"there is a second {section} section")
            else:
                self.sections[section]()
            seen.add(section)
        if not self.heading:
            raise Misread(self.line, "the file ends without ENDATA, so it may be cut off")
        if "ROWS" not in seen:
            raise Misread(self.line, "there is no ROWS section")
        for line, fields in self.records:
            if fields and fields[0].upper() in _REFUSED:  # some writers append these
                raise Misread(line, f"{_REFUSED[fields[0].upper()]} are not linear programming")
            if fields and fields[0][0] != "*":
                self.draft.warn(line, "after", "the text after ENDATA is ignored")

    def _section(self, start: bool = False) -> Iterator[list[str]]:
        """The records up to the next heading. Only at the start may NAME have many words."""
        self.heading = []
        for line, fields in self.records:
            if not fields:
                continue
            self.line = line
            if fields[0][0] == "*":
                self._comment(fields)
            elif (start or len(fields) < 3) and self._is_heading(fields, start):
                self.heading = fields
                return
            else:
                yield fields

    def _is_heading(self, fields: list[str], start: bool = False) -> bool:
        word = fields[0].upper()
        if len(fields) == 1:
            return word in self.sections or word in _REFUSED or word == "ENDATA"
        if fields[0] in self.rows:
            return False
        return word in _REFUSED or (word in _WITH_ARGUMENT and (start or len(fields) == 2))

    def _comment(self, fields: list[str]) -> None:
        if not self.rows and "".join(fields).upper().startswith("*SENSE:MAX"):  # PuLP
            self.draft.sense = "max"

    def _uncommented(self, fields: list[str]) -> list[str]:
        """From the third field on, `$` starts a comment unless it starts a known name."""
        for k, field in enumerate(fields[2:], 2):
            if field[0] == "$" and field not in self.rows and field not in self.draft.variables:
                return fields[:k]
        return fields

    def _arguments(self) -> list[str]:
        """What follows a heading, on its own line or the next."""
        words = self.heading[1:]
        for fields in self._section(start=not self.rows):
            if words:
                raise InputError(f"expected a section such as ROWS, not {excerpt(fields[0])}")
            words = fields
        return words

    def _name(self) -> None:
        self.draft.name = " ".join(self._arguments()).removesuffix(" FREE")

    def _sense(self) -> None:
        line, word = self.line, " ".join(self._arguments())
        if not re.fullmatch(r"(?i)(MAX|MIN)(IMI[SZ]E|IMUM)?", word, re.ASCII):
            raise Misread(line, f"OBJSENSE must be MAX or MIN, not {excerpt(word)}")
        self.draft.sense = "max" if word[:3].upper() == "MAX" else "min"

    def _objective_name(self) -> None:
        line, name = self.line, " ".join(self._arguments())
        if self.rows and self.rows.get(name) != _OBJECTIVE:
            raise Misread(line, "OBJNAME must come before ROWS")
        self.draft.objective_name = name

    def _rows(self) -> None:
        draft, rows = self.draft, self.rows
        for fields in self._section():
            kind = fields[0].upper()
            if len(fields) != 2 or kind not in ("N", "L", "G", "E"):
                raise _expected("a row's type (N, L, G or E) and name", fields)
            name = fields[1]
            if name in rows:
                raise InputError(f"the row name {excerpt(name)} is used twice")
            if kind == "N" and draft.objective_name in ("", name):
                draft.objective_name, rows[name] = name, _OBJECTIVE
            else:
                rows[name] = len(self.kinds)
                self.kinds.append(kind)
                draft.row_names.append(name)
                draft.row_lower.append(ZERO if kind in "GE" else None)
                draft.row_upper.append(ZERO if kind in "LE" else None)
        check_count(len(self.kinds), "rows")
        if draft.objective_name and rows.get(draft.objective_name) != _OBJECTIVE:
            raise InputError(f"OBJNAME {excerpt(draft.objective_name)} is not an N row")

    def _columns(self) -> None:
        """Nearly all of a file is here, so a usual record costs no function call."""
        draft, rows, numerals = self.draft, self.rows, self.draft.numerals
        variables, columns = draft.variables, draft.columns
        column: dict[int, mpq] = {}
        current, integer, line = "", False, self.line
        self.heading = []
        try:
            for line, fields in self.records:
                if len(fields) == 5:
                    name, row, value, second_row, second_value = fields
                elif len(fields) == 3:
                    name, row, value = fields
                    second_row = ""
                elif not fields or fields[0][0] == "*":
                    continue
                elif self._is_heading(fields):
                    self.heading = fields
                    break
                elif self.fixed and current and len(fields) in (2, 4) and fields[0] in rows:
                    name, row, value, second_row, second_value = [current, *fields, "", ""][:5]
                else:
                    raise _expected("a variable, then one or two rows with values", fields)
                if name != current or row not in rows:
                    if name[0] == "*":
                        continue
                    if row not in rows:
                        integer = _marker(fields, row, value)
                        continue
                    if name in variables:
                        raise InputError(
                            f"the variable name {excerpt(name)} is used twice: "
                            "a variable's entries must stand together"
                        )
                    current, variables[name], column = name, len(columns), {}
                    columns.append(column)
                    if integer:
                        draft.relax(name, "integer", line)
                if (i := rows[row]) in column:
                    raise _twice(name, row)
                column[i] = numerals[value]
                if second_row:
                    if (i := rows[second_row]) in column:
                        raise _twice(name, second_row)
                    column[i] = numerals[second_value]
        except KeyError as error:
            raise _unknown("row", error.args[0]) from None
        finally:
            self.line = line
        check_count(len(columns), "variables")
        draft.costs = {j: c.pop(_OBJECTIVE) for j, c in enumerate(columns) if _OBJECTIVE in c}
        if not all(numerals.values()):
            columns[:] = [{i: a for i, a in column.items() if a} for column in columns]

    def _row_values(self, section: str, values: dict[int, Side]) -> None:
        for fields in self._section():
            if not 2 <= len(fields) <= 5:
                raise _expected("one or two rows with values", fields)
            named = len(fields) % 2
            if named and not self._in_first_set(section, fields[0], fields[1] in self.rows):
                continue
            for k in range(named, len(fields), 2):
                name, text = fields[k], fields[k + 1]
                if (i := self.rows.get(name)) is None:
                    raise _unknown("row", name)
                if i in values:
                    raise InputError(f"row {excerpt(name)} is given twice in {section}")
                if i != _OBJECTIVE:
                    values[i] = self._side(text)
                    self._set_sides(i)
                elif section == "RHS":
                    values[i] = self.draft.constant = -self.draft.numerals[text]
                else:
                    raise InputError("the objective cannot have a range")

    def _set_sides(self, i: int) -> None:
        kind, side, width = self.kinds[i], self.right_sides.get(i, ZERO), self.ranges.get(i)
        if kind == "N":
            return
        lower = -INFINITY if kind == "L" else side
        upper = INFINITY if kind == "G" else side
        if width is not None:
            if isinstance(side, float):
                raise InputError("a row with an infinite right side cannot have a range")
            if kind == "L" or (kind == "E" and width < 0):
                lower = -INFINITY if isinstance(width, float) else side - abs(width)
            else:
                upper = INFINITY if isinstance(width, float) else side + abs(width)
        self.draft.row_lower[i], self.draft.row_upper[i] = as_bound(lower, -1), as_bound(upper, 1)

    def _bounds(self) -> None:
        draft = self.draft
        given: dict[tuple[str, int], Side] = {}
        for fields in self._section():
            kind, group, name, text = self._bound_fields(fields)
            if (j := draft.variables.get(name)) is None:
                raise _unknown("variable", name)
            if group and not self._in_first_set("BOUNDS", group, True):
                continue
            value = self._side(text) if kind in _VALUED_BOUNDS else ZERO
            if given.setdefault((kind, j), value) != value:
                raise InputError(f"variable {excerpt(name)} is given two different {kind} bounds")
            if kind in _DISCRETE:
                draft.relax(name, _DISCRETE[kind], self.line)
            if kind in ("LO", "LI", "FX", "BV"):
                draft.lower[j] = as_bound(value, -1)
            if kind in ("UP", "UI", "FX", "SC", "SI"):
                draft.upper[j] = as_bound(value, 1)
            elif kind in ("FR", "PL", "BV"):
                draft.upper[j] = ONE if kind == "BV" else None
            if kind in ("FR", "MI"):
                draft.lower[j] = None
            if kind in ("UP", "UI") and value < 0:
                given["negative", j] = self.line
        for kind, j in given:
            if kind in ("SC", "SI"):
                draft.allow_zero(j)
        self._lower_the_floors(
            {j: int(at) for (kind, j), at in given.items() if kind == "negative"}
        )

    def _lower_the_floors(self, lines: dict[int, int]) -> None:
        """A negative upper bound takes the default lower bound away."""
        names = list(self.draft.variables) if lines else []
        for j, line in lines.items():
            if j not in self.draft.lower:
                self.draft.lower[j] = None
                message = "has a negative upper bound and no lower bound, which becomes -infinity"
                self.draft.warn(line, "negative", f"variable {excerpt(names[j])} {message}")

    def _bound_fields(self, fields: list[str]) -> tuple[str, str, str, str]:
        """The type, set, variable and value. The set's name may be missing."""
        kind, rest = fields[0].upper(), fields[1:]
        if kind not in _VALUED_BOUNDS and kind not in _PLAIN_BOUNDS:
            raise InputError(f"{excerpt(fields[0])} is not a type of bound, nor a section")
        if len(rest) == 3:
            return kind, rest[0], rest[1], rest[2]
        known = self.draft.variables
        if len(rest) == 2 and kind in _PLAIN_BOUNDS and (rest[1] in known or rest[0] not in known):
            return kind, rest[0], rest[1], ""
        if len(rest) == 2 and (rest[0] in known or rest[1] not in known):
            return kind, "", rest[0], rest[1]
        if len(rest) == 1 and kind in _PLAIN_BOUNDS:
            return kind, "", rest[0], ""
        raise _expected("a bound's type, set, variable and value", fields)

    def _in_first_set(self, section: str, name: str, well_formed: bool) -> bool:
        """A file may hold several right sides, ranges or bounds; the first set is the model's."""
        first = self.first_sets.setdefault(section, name)
        if name == first or not well_formed:
            return True
        message = f"only the first {section} set, {excerpt(first)}, is read, not {excerpt(name)}"
        self.draft.warn(self.line, section, message)
        return False

    def _side(self, text: str) -> Side:
        if text[-1] in "fFyY" and text.lower().lstrip("+-") in ("inf", "infinity"):
            return -INFINITY if text[0] == "-" else INFINITY
        return self.draft.side(text, self.draft.numerals[text], self.line)


def _marker(fields: list[str], row: str, value: str) -> bool:
    """Whether a record that names no row starts the integer variables, or ends them."""
    words = [field.strip("'\"").upper() for field in fields]
    if "MARKER" not in words[1:]:
        raise _unknown("row", row)
    if words[-1] not in ("INTORG", "INTEND"):
        raise InputError(f"the marker {excerpt(value)} is not linear programming (SOS, perhaps)")
    return words[-1] == "INTORG"


def _expected(what: str, fields: list[str]) -> InputError:
    return InputError(f"expected {what}, not {excerpt(' '.join(fields), 60)}")


def _unknown(kind: str, name: str) -> InputError:
    section = "ROWS" if kind == "row" else "COLUMNS"
    return InputError(f"unknown {kind} {excerpt(name)}: it is not in {section}")


def _twice(name: str, row: str) -> InputError:
    return InputError(f"variable {excerpt(name)} is given twice in row {excerpt(row)}")
