"""Read a worksheet: `step 1`, then lines such as `c_p = (1, 3, -2)`."""

import re
import unicodedata
from dataclasses import dataclass, field

from exactlp.arithmetic.rationals import excerpt
from exactlp.errors import InputError
from exactlp.formats.decoding import tidy
from exactlp.formats.numerals import Numerals
from exactlp.formats.worksheets.values import Number, Rows, read_value

FORMAT = 1
MAX_STEP = 1_000
MAX_CHARACTERS = 1_000_000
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


@dataclass
class Statement:
    """A name, and the lines of what follows it from its `=` on."""

    step: int
    line: int
    name: str
    parts: list[str]


@dataclass
class Sheet:
    """What stands above the first step, the answers, and the lines of prose among them."""

    numerals: Numerals
    head: list[Statement] = field(default_factory=list)
    answers: list[Answer] = field(default_factory=list)
    prose: list[int] = field(default_factory=list)


_HEADING = re.compile(
    r"[#*=_ \[-]*+(?:(?:step|iteration|iter\.?) ?#?([0-9]++)|start(?=[:*\] ]*$))[\]:.)*=_ -]*(.*)",
    re.I,
)
_FORMAT = re.compile(r"worksheet format ([0-9]+)", re.I)
_COMMENT = re.compile(r"(?:^| )(?:#|//|%(?= |$)).*")
_RULE = re.compile(r"[-=_+|: ]{4,}|-{3}|={3}|```\w*")
_VERDICT = re.compile(r"(optimal|unbounded|infeasible|not optimal)[.!]?", re.I)
_MOVE = re.compile(r"(?:^|(?<=[,; ]))([^\s,;=]++) ((?a:enters|leaves))\b", re.I)
_NEXT_NAME = re.compile(r"(?:[,;]| and) ?(?=[^\W\d][^\s=,;()\[\]]{0,99} ?[=≈])")
_COLON = re.compile(r"([^\W\d][^:=≈]*):(.*)")
_COMPARISON = re.compile(r"(?<=[0-9)]) (?:[≤≥]|[<>]=?) ")
_TABLEAU = re.compile(r"\|? ?(?:basis|basic|bv)\b[^=:]*", re.I)
_SUPERSCRIPT = re.compile(r"(?<=[0-9])⁻?[⁰¹²³⁴-⁹]+")
_SPELLINGS = {"−": "-", "–": "-", "—": "-", "‑": "-", "⁄": "/", "∕": "/", "÷": "/", "≃": "≈"}
_SPELLINGS |= {"“": '"', "”": '"', "│": "|", "≅": "≈"}
_SPELLINGS |= {chr(code + 0xFEE0): chr(code) for code in range(0x21, 0x7F)}  # full width
_SPELLINGS |= {
    glyph: " " + unicodedata.normalize("NFKD", glyph).replace("⁄", "/") for glyph in "½⅓⅔¼¾⅕⅙⅚⅛⅜⅝⅞"
}
_TRANSLATION = str.maketrans(_SPELLINGS)


def read_worksheet(text: str) -> Sheet:
    """The worksheet's contents, in the order written."""
    if len(text) > MAX_CHARACTERS:
        raise InputError(f"the worksheet is longer than the limit of {MAX_CHARACTERS:,} characters")
    sheet, entries = Sheet(Numerals(len(text))), 0
    for statement in _statements(tidy(text), sheet):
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
    for number, line in enumerate(map(_plain, text.split("\n")), 1):
        heading = _HEADING.fullmatch(line)
        if heading and (not line.startswith("#") or not heading[2]):
            step, current, line = _step_number(heading[1] or "0", number), None, heading[2]
            if not re.search("[=≈]", line) and not _MOVE.search(line):  # as in `step 1: rescale`
                sheet.prose += [number] if re.search("[0-9]", _COMMENT.sub("", line)) else []
                line = ""
        line = re.sub(r"^(?:[-*•]|[0-9]+[.)]) (?=[^\W\d])", "", _COMMENT.sub("", line)).strip()
        if not line or _RULE.fullmatch(line):
            continue
        if (version := _FORMAT.fullmatch(line)) and version[1] != str(FORMAT):
            raise InputError(f"line {number}: this worksheet's format needs a newer exactlp")
        if _TABLEAU.fullmatch(line) and "|" in line and not (current and current.parts == ["="]):
            named = [("tableau", "=" + line)]
        else:
            named = _named(line)
        if named:
            found = [Statement(step or 0, number, name, [first]) for name, first in named]
            (sheet.head if step is None else statements).extend(found)
            current = found[-1]
            if len(statements) + len(sheet.head) > MAX_VALUES:
                raise InputError(f"the worksheet has more than the limit of {MAX_VALUES:,} values")
            if step is not None and max(len(name) for name, _ in named) > MAX_NAME:
                raise InputError(
                    f"line {number}: a name is beyond the limit of {MAX_NAME:,} characters"
                )
        elif step is None:
            if current and line[0] in "([":
                current.parts.append(line)
        elif _is_prose(line):
            sheet.prose.append(number)
        elif current:
            current.parts.append(line)
        else:
            raise InputError(f"line {number}: expected `name = value`, not {excerpt(line)}")
    if step is None:
        raise InputError("the worksheet has no steps: put a line such as `step 1` above the values")
    return statements


def _plain(line: str) -> str:
    line = " ".join(line.translate(_TRANSLATION).split()).replace("\\approx", "≈")
    line = _SUPERSCRIPT.sub(lambda power: "^" + unicodedata.normalize("NFKC", power[0]), line)
    return line.replace("−", "-").replace(":=", "=").replace(" == ", " = ").replace(" ~= ", " ≈ ")


def _step_number(digits: str, line: int) -> int:
    if len(digits) > 9 or int(digits) > MAX_STEP:
        raise InputError(f"line {line}: the step is beyond the limit of {MAX_STEP:,}")
    return int(digits)


def _is_prose(line: str) -> bool:
    words = [word.strip(".,;:!") for word in line.split()]
    return "|" not in line and sum(len(word) > 1 and word.isalpha() for word in words) >= 3


def _named(line: str) -> list[tuple[str, str]]:
    """The names on a line, each with what follows it. There are none if it continues a value."""
    if verdict := _VERDICT.fullmatch(line):
        return [("status", "=" + verdict[1].lower())]
    if "=" not in line and (moves := _MOVE.findall(line)):
        roles = {"enters": "entering", "leaves": "leaving"}
        return [(roles[verb.lower()], "=" + name) for name, verb in moves]
    if (sign := re.search("(?<![<>])[=≈]", line)) and (
        tail := _COMPARISON.search(line, sign.end())
    ):
        line = line[: tail.start()]
    if (colon := _COLON.fullmatch(line)) and not _is_prose(colon[1]):
        line = f"{colon[1]}={colon[2].strip().removeprefix('=')}"
    parts = [re.split(r"(?=[=≈])", part, maxsplit=1) for part in _NEXT_NAME.split(line)]
    if all(len(part) == 2 and re.search(r"[^\W\d]", part[0]) for part in parts):
        return [(name.strip(), value) for name, value in parts]
    return []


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
        raise InputError(f"line {statement.line}: {error}") from None
    return [*answers, Answer(*where, rows, last.strip())]
