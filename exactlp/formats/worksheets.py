"""Read a worksheet: `step 1`, then lines such as `c_p = (1, 3, -2)`, as people type them.

This module knows how values are spelled. What their names mean is the grader's business.
"""

import re
import unicodedata
from dataclasses import dataclass
from typing import NamedTuple, TypeAlias

from gmpy2 import mpq

from exactlp.arithmetic.rationals import ONE, ZERO, excerpt, parse_rational
from exactlp.errors import InputError
from exactlp.formats.decoding import tidy

FORMAT = 1
MAX_STEP = 1_000
MAX_CHARACTERS = 2_000_000
MAX_DIAGONAL = 500


class Number(NamedTuple):
    """A number as written. `unit` is the worth of a decimal's last digit, and 0 for a fraction."""

    value: mpq
    unit: mpq
    text: str


Cell: TypeAlias = Number | str | None
"""A number, a word, or a blank."""
Rows: TypeAlias = tuple[tuple[Cell, ...], ...]


@dataclass(frozen=True)
class Answer:
    """One value that the worksheet gives, or leaves blank."""

    step: int
    line: int
    name: str
    rows: Rows
    text: str = ""


NO_LIMIT = "-"
"""The word for a row that takes no part in a ratio test."""

_HEADING = re.compile(
    r"[#*=_ -]*(?:(?:step|iteration) ?#?([0-9]+)(?![0-9])|start\b(?! ?=))[:.)*=_ -]*(.*)", re.I
)
_FORMAT = re.compile(r"worksheet format ([0-9]+)", re.I)
_COMMENT = re.compile(r"(?:^| )(?:#|//|%(?= |$)).*")
_RULE = re.compile(r"[-=_+| ]{4,}|-{3}|={3}")
_VERDICT = re.compile(r"(optimal|unbounded|infeasible)[.!]?", re.I)
_MOVE = re.compile(r"(?:^|(?<=[,; ]))([^\s,;=]+) (enters|leaves)\b(?:[,;.]| and\b)?", re.I)
_NEXT_NAME = re.compile(r"[,;] ?(?=[^\W\d][^\s=,;()\[\]]{0,99} ?[=≈])")
_COLON = re.compile(r"([^\W\d][^:=≈]*):(.*)")
_FACTOR = re.compile(
    r"(?:\((-?[0-9./]+)\)(?= ?[*·×]| ?\[| ?\([^()]*,)|(-?[0-9./]+)) ?[*·×]? ?([(\[].*)", re.S
)
_DIAGONAL = re.compile(r"diag ?([(\[{].*)", re.I | re.S)
_TRANSPOSED = re.compile(r"(?<=[)\]]) ?(?:\^?\{?[Tt⊤]\}?|ᵀ|['′’])$")
_NEXT_ROW = re.compile(r"[)\]}][ ,]*[(\[{]|[;\n]|\\\\")
_SPELLINGS = {"−": "-", "–": "-", "—": "-", "⁄": "/", "∕": "/", "÷": "/", "＝": "=", "，": ","}
_SPELLINGS |= {
    glyph: " " + unicodedata.normalize("NFKD", glyph).replace("⁄", "/") for glyph in "½⅓⅔¼¾⅕⅙⅚⅛⅜⅝⅞"
}


def read_worksheet(text: str) -> list[Answer]:
    """The answers, in the order written. Lines before the first step, with no `=`, are a title."""
    if len(text) > MAX_CHARACTERS:
        raise InputError(f"the worksheet is longer than the limit of {MAX_CHARACTERS:,} characters")
    answers: list[Answer] = []
    for step, line, name, parts in _statements(tidy(text)):
        try:
            answers += _answers(step, line, name, "\n".join(parts))
        except InputError as error:
            raise InputError(f"line {line}: {error}") from None
    return answers


def _statements(text: str) -> list[tuple[int, int, str, list[str]]]:
    """Each name with its step, its line and the lines of its value."""
    statements: list[tuple[int, int, str, list[str]]] = []
    step, value = None, None
    for number, raw in enumerate(text.translate(str.maketrans(_SPELLINGS)).split("\n"), 1):
        line = " ".join(raw.split())
        heading = _HEADING.fullmatch(line)
        if heading and (not line.startswith("#") or not heading[2]):
            if len(heading[1] or "") > 9 or int(heading[1] or 0) > MAX_STEP:
                raise InputError(f"line {number}: the step is beyond the limit of {MAX_STEP:,}")
            step, value, line = int(heading[1] or 0), None, heading[2]
        line = re.sub(r"^[-*•] (?=[^\W\d])", "", _COMMENT.sub("", line)).strip()
        if not line or _RULE.fullmatch(line):
            continue
        if step is None:
            _check_title(line, number)
        elif named := _named(line):
            statements += [(step, number, name, [first]) for name, first in named]
            value = statements[-1][3]
        elif value is not None:
            value.append(line)
        else:
            raise InputError(f"line {number}: expected `name = value`, not {excerpt(line)}")
    return statements


def _check_title(line: str, number: int) -> None:
    if (version := _FORMAT.fullmatch(line)) and version[1] != str(FORMAT):
        raise InputError(f"line {number}: this worksheet's format needs a newer exactlp")
    if "=" in line or "≈" in line:
        raise InputError(f"line {number}: put a line such as `step 1` above {excerpt(line)}")


def _named(line: str) -> list[tuple[str, str]]:
    """The names on a line, each with what follows it. There are none if it continues a value."""
    if verdict := _VERDICT.fullmatch(line):
        return [("status", "=" + verdict[1].lower())]
    if not _MOVE.sub("", line).strip():
        roles = {"enters": "entering", "leaves": "leaving"}
        return [(roles[verb.casefold()], "=" + name) for name, verb in _MOVE.findall(line)]
    if colon := _COLON.fullmatch(line):
        line = f"{colon[1]}={colon[2].removeprefix('=')}"
    parts = [re.split(r"(?=[=≈])", part, maxsplit=1) for part in _NEXT_NAME.split(line)]
    if all(len(part) == 2 and re.search(r"[^\W\d]", part[0]) for part in parts):
        return [(name.strip(), value) for name, value in parts]
    return []


def _answers(step: int, line: int, name: str, text: str) -> list[Answer]:
    """In `c_p = P c̃ = (1, 3, -2) ≈ ...` each link of numbers is an answer; the rest is working."""
    *working, last = re.findall(r"([=≈])([^=≈]*)", text)
    answers = []
    for sign, link in working:
        try:
            rows = read_value(link, approximate=sign == "≈")
        except InputError:
            continue
        cells = [cell for row in rows for cell in row]
        if cells and "|" not in link and all(isinstance(cell, Number) for cell in cells):
            answers.append(Answer(step, line, name, rows, link.strip()))
    rows = read_value(last[1], approximate=last[0] == "≈")
    return [*answers, Answer(step, line, name, rows, last[1].strip())]


def read_value(text: str, *, approximate: bool = False) -> Rows:
    """A number, a vector or a matrix. Where it is `approximate`, an integer is a rounded one."""
    text = re.sub(r"\\[dt]?frac\{([^{}]*)\}\{([^{}]*)\}", r"\1/\2", text.replace("$", ""))
    text = re.sub(r"(?<=[0-9]) ?/ ?(?=-?[0-9])", "/", text).strip()
    text = re.sub(r"(?<=[0-9)\]])[.,;]$", "", text)
    text, transposed = _TRANSPOSED.subn("", text)
    factor = ONE
    if scaled := _FACTOR.fullmatch(text):
        factor, text = parse_rational(scaled[1] or scaled[2]), scaled[3]
    if diagonal := _DIAGONAL.fullmatch(text):
        text = diagonal[1]
    lines = _NEXT_ROW.split(re.sub(r"(?<=[^)\]}]),\n", ",", text))
    rows = [[_cell(word, factor, approximate) for word in _words(line)] for line in lines]
    rows = [row for row in rows if row]
    if diagonal:
        return _diagonal([cell for row in rows for cell in row])
    if transposed and len(set(map(len, rows))) == 1:
        return tuple(zip(*rows))
    return tuple(map(tuple, rows))


def _diagonal(cells: list[Cell]) -> Rows:
    if len(cells) > MAX_DIAGONAL:
        raise InputError(f"a diagonal is longer than the limit of {MAX_DIAGONAL} entries")
    zeros = (Number(ZERO, ZERO, "0"),) * len(cells)
    return tuple((*zeros[:i], cell, *zeros[i + 1 :]) for i, cell in enumerate(cells))


def _words(line: str) -> list[str]:
    """Commas separate the entries of a row, if it has any; otherwise blanks do."""
    quoted = re.findall(r'"[^"]*"', line)
    if quoted and not re.sub(r'"[^"]*"|[(\[, )\]]', "", line):
        return quoted
    line = re.sub(r"[()\[\]{}]", " ", line).strip(" ,|&")
    if "," not in line:
        words = re.sub(r"[|&]", " ", line).split()
        return [line] if re.fullmatch(r"- [0-9./]+", line) else words
    return [word.strip() for word in re.split(r"[,|]", line)]


def _cell(word: str, factor: mpq, approximate: bool) -> Cell:
    if not word.strip("?_"):
        return None
    if word.startswith('"') and word.endswith('"'):
        return word[1:-1]
    if word.lower() in (NO_LIMIT, "--", "inf", "+inf", "infinity", "∞", "none", "n/a"):
        return NO_LIMIT
    if not re.match(r"[-+~ ]*\.?\d", word):
        return word
    digits = re.sub(r"^([-+]) ", r"\1", word.lstrip("~ ")).removesuffix("...").removesuffix("…")
    if mixed := re.fullmatch(r"(-?)([0-9]+) +([0-9]+/[0-9]+)", digits):
        value = parse_rational(mixed[1] + mixed[2]) + parse_rational(mixed[1] + mixed[3])
        return Number(factor * value, ZERO, word)
    if " " in digits:
        raise InputError(
            f"{excerpt(word)} is not a number: put commas between all the entries or none, "
            "and write decimals with a point"
        )
    value, unit = parse_rational(digits), ZERO
    if "/" not in digits and (approximate or re.search(r"\.[0-9]|[eE]", digits)):
        # The last digit is worth the number that has a 1 there, and zeros before it.
        mantissa, exponent = re.split(r"(?=[eEdD]|$)", digits.lstrip("+-"), maxsplit=1)
        unit = parse_rational(re.sub("[0-9]", "0", mantissa.rstrip("."))[:-1] + "1" + exponent)
    if factor != 1:
        word = f"{factor} × {word}"
    return Number(factor * value, abs(factor) * unit, word)
