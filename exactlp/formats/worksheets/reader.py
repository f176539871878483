"""Read a worksheet: `step 1`, then lines such as `c_p = (1, 3, -2)`."""

import re
from dataclasses import dataclass, field

from exactlp.arithmetic.rationals import excerpt
from exactlp.errors import InputError
from exactlp.formats.decoding import tidy
from exactlp.formats.numerals import Numerals
from exactlp.formats.worksheets.lines import is_prose, named, plain_lines
from exactlp.formats.worksheets.values import NO_LIMIT_WORDS, Number, Rows, read_terms, read_value

FORMAT = 1
MAX_STEP = 1_000
MAX_CHARACTERS = 1_000_000
MAX_LINES = 100_000
MAX_VALUES = 20_000
MAX_ENTRIES = 500_000
MAX_NAME = 1_000


@dataclass(frozen=True)
class Answer:
    """One value that the worksheet gives, or leaves blank."""

    step: int
    line: int
    name: str
    rows: Rows
    text: str = ""
    working: bool = False
    """Whether another `=` follows, so that this may be an expression and not the value."""
    span: str = ""
    """` to 7` where the value runs on to line 7, for messages."""


@dataclass
class Statement:
    """A name, and the lines of what follows it from its `=` on."""

    step: int
    line: int
    name: str
    parts: list[str]
    span: str = ""


@dataclass
class Sheet:
    """What stands above the first step, the answers, and the lines of prose among them."""

    numerals: Numerals
    head: list[Statement] = field(default_factory=list)
    answers: list[Answer] = field(default_factory=list)
    prose: list[int] = field(default_factory=list)


_HEADING = re.compile(
    r"[#*=_ \[-]*+(?:(?:step|iteration|iter\.?) ?[#:=]? ?([0-9]++)|start(?=[:*\] ]*$))"
    r"[\]:.,)*=_ -]*+(?:\(([^()]*+)\)[:* ]*+|(.*))",
    re.I,
)
_FORMAT = re.compile(r"worksheet format ([0-9]+)", re.I)
_COMMENT = re.compile(r"(?:^| )(?:#|//|%(?= |$)).*")
_BULLET = re.compile(r"^(?:[-*•]|[0-9]+[.)]|\(?[a-z]\)) (?=[^\W\d]|[`*])")
_RULE = re.compile(r"[-=_+|: ]{4,}|-{3}|={3}|```\w*|\$\$")
_TITLES = re.compile(
    r"(?=.*\|)\|? ?(?:basis|basic|bv)\b[^=:]*|[^=:]*[ |]rhs(?:[ |]+ratios?)?[ |]*", re.I
)
_NUMBERS = re.compile(r"[-(\[| ]*+[0-9][-0-9./,;()\[\]| ]*+")
_LONE_NAME = re.compile(r"[^\W\d]\S{0,99}")


def read_worksheet(text: str) -> Sheet:
    """The worksheet's contents, in the order written."""
    if len(text) > MAX_CHARACTERS:
        raise InputError(f"the worksheet is longer than the limit of {MAX_CHARACTERS:,} characters")
    if (text := tidy(text)).count("\n") > MAX_LINES:
        raise InputError(f"the worksheet is longer than the limit of {MAX_LINES:,} lines")
    sheet, entries = Sheet(Numerals(len(text))), 0
    for statement in _statements(text, sheet):
        answers = read_answers(statement, sheet.numerals)
        entries += sum(len(row) for answer in answers for row in answer.rows)
        if entries > MAX_ENTRIES:
            raise InputError(f"the worksheet has more than the limit of {MAX_ENTRIES:,} entries")
        sheet.answers += answers
    return sheet


def _statements(text: str, sheet: Sheet) -> list[Statement]:
    """The statements of the steps. Those above the first step, and the prose, go to the sheet."""
    statements: list[Statement] = []
    step: int | None = None
    current: Statement | None = None
    lines = plain_lines(text)
    for number, line in enumerate(lines, 1):
        heading = _HEADING.fullmatch(line)
        if heading and not (line.startswith("#") and heading[3]):
            step, current = _step_number(heading[1] or "0", number), None
            line = heading[2] or heading[3] or ""
            if not re.search("[=≈]", line) and (":" in line or not named(line)):  # a mere title
                sheet.prose += [number] if re.search("[0-9]", _COMMENT.sub("", line)) else []
                line = ""
        line = _BULLET.sub("", _COMMENT.sub("", line)).strip()
        if not line or _RULE.fullmatch(line):
            continue
        if (version := _FORMAT.fullmatch(line)) and version[1] != str(FORMAT):
            raise InputError(f"line {number}: this worksheet's format needs a newer exactlp")
        is_awaited = current is not None and current.parts == ["="]
        is_titles = _TITLES.fullmatch(line)
        pairs = [("tableau", "=" + line)] if is_titles and not is_awaited else named(line)
        is_title = step is not None and not pairs and _is_title(line, current)
        if is_title and number < len(lines) and _NUMBERS.fullmatch(lines[number]):
            pairs = [(line, "=")]
        if pairs:
            found = [Statement(step or 0, number, name, [first]) for name, first in pairs]
            (sheet.head if step is None else statements).extend(found)
            current = found[-1]
            if len(statements) + len(sheet.head) > MAX_VALUES:
                raise InputError(f"the worksheet has more than the limit of {MAX_VALUES:,} values")
            if step is not None and max(len(name) for name, _ in pairs) > MAX_NAME:
                raise InputError(
                    f"line {number}: a name is beyond the limit of {MAX_NAME:,} characters"
                )
        elif step is None:
            if current and line[0] in "([":
                current.parts.append(line)
        elif is_title or (is_prose(line) and not is_titles):
            sheet.prose.append(number)
        elif current:
            current.parts.append(line)
            current.span = f" to {number}"
        else:
            raise InputError(f"line {number}: expected `name = value`, not {excerpt(line)}")
    if step is None:
        raise InputError("the worksheet has no steps: put a line such as `step 1` above the values")
    return statements


def _is_title(line: str, current: Statement | None) -> bool:
    """Whether a word alone, such as `Result` or the `P` above a matrix, is no part of a value."""
    if not _LONE_NAME.fullmatch(line) or line.lower() in NO_LIMIT_WORDS:
        return False
    return current is None or bool(re.search(r"[0-9)\]]\.?$", current.parts[-1]) and line.isalpha())


def _step_number(digits: str, line: int) -> int:
    if len(digits) > 9 or int(digits) > MAX_STEP:
        raise InputError(f"line {line}: the step is beyond the limit of {MAX_STEP:,}")
    return int(digits)


def read_answers(statement: Statement, numerals: Numerals) -> list[Answer]:
    """In `c_p = P c̃ = (1, 3, -2) ≈ ...` each link of numbers is an answer; the rest is working."""
    where = statement.step, statement.line, statement.name
    *working, (sign, last) = re.findall(r"([=≈])([^=≈]*)", "\n".join(statement.parts))
    answers = []
    for relation, link in working[-2:]:
        try:
            rows = read_value(link, numerals, approximate=relation == "≈")
        except InputError:
            continue
        cells = [cell for row in rows for cell in row]
        if cells and "|" not in link and all(isinstance(cell, Number) for cell in cells):
            answers.append(Answer(*where, rows, link.strip(), working=True))
    try:
        rows = read_value(last, numerals, approximate=sign == "≈")
    except InputError as error:
        if not read_terms(last.strip()) or "limit" in str(error):
            raise InputError(f"line {statement.line}{statement.span}: {error}") from None
        rows = ((last.strip(),),)  # the right side of an equation in a dictionary
    return [*answers, Answer(*where, rows, last.strip(), span=statement.span)]
