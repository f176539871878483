"""The spellings of a number, a vector and a matrix on a worksheet."""

import re
import unicodedata
from typing import NamedTuple, TypeAlias

from gmpy2 import mpq

from exactlp.arithmetic.enclosures import ROOT_BITS, power_of_two, root_bounds
from exactlp.arithmetic.rationals import ONE, ZERO, excerpt, parse_rational
from exactlp.errors import InputError
from exactlp.formats.numerals import Numerals

MAX_DIAGONAL = 200
NO_LIMIT = "-"
"""The word for a row that takes no part in a ratio test."""


class Number(NamedTuple):
    """A number as written. `unit` is the worth of a decimal's last digit, and 0 for a fraction."""

    value: mpq
    unit: mpq
    text: str


Cell: TypeAlias = Number | str | None
"""A number, a word, or a blank."""
Rows: TypeAlias = tuple[tuple[Cell, ...], ...]
NOUGHT = Number(ZERO, ZERO, "0")

_PLAIN = r"[0-9./]{1,200}"
_FACTOR = re.compile(
    rf"(?:\((-?{_PLAIN})\)(?= ?[*·×]| ?\[| ?\([^()]*,)|(-?{_PLAIN}|-)) ?[*·×]? ?([(\[].*)", re.S
)
_DIVISOR = re.compile(r"(?<=[)\]]) ?/ ?([0-9]{1,200})$")
_DIAGONAL = re.compile(r"diag ?([(\[{].*)", re.I | re.S)
_TRANSPOSED = re.compile(r"(?<=[)\]]) ?(?:\^?\{?[Tt⊤]\}?|\.T|ᵀ|['′’])$")
_NEXT_ROW = re.compile(r"[)\]}][ ,]*[(\[{]|[;\n]")
_ROOT = re.compile(rf"(?:({_PLAIN})\+)?(-?)([0-9./]{{0,200}}?)([*/]?)√({_PLAIN}?)(?:/({_PLAIN}))?")
NO_LIMIT_WORDS = (NO_LIMIT, "--", "inf", "+inf", "infinity", "∞", "+∞", "none", "n/a")
_GLYPH = "[¼-¾⅐-⅞]"
_MIXED = re.compile(r"(-?)([0-9]+) +([0-9]+/[0-9]+)")
_TERM = re.compile(
    r" ?([-+]|^) ?(?:\(?([0-9.]{1,200}+(?:/[0-9]{1,200}+)?)\)?)? ?[*·]? ?"
    r"([^\W\d](?:\w|\[\w+\]|\([\w,]+\))*+)?(?:/([0-9]{1,200}+))?"
)
_REWRITES = [
    (re.compile(pattern), replacement)
    for pattern, replacement in (
        (r"\$|`$|\\left|\\right|\\[,;!]|\\end\{\w+\}|\\begin\{(?:array\}\{[lcr|]*|\w+)\}", ""),
        (r"\\\\", "\n"),
        (r"(?:√|\\?sqrt) ?(?:[({] ?([0-9]+) ?[)}]|([0-9]+))", r"√\1\2"),
        (r"\^[({]([-+]?[0-9]+)[)}]", r"^\1"),
        (r"\\[dt]?frac\{([^{}]*)\}\{([^{}]*)\}", r"\1/\2"),
        (r"(?<=[0-9]) ?/ ?(?=-?[0-9√])", "/"),
        (r"(?<=[0-9]) ?([+*]) ?(?=√)", r"\1"),
        (r"(?<=[0-9]) ?(?:[×*·x]|\\times) ?10\^([-+]?[0-9]+)", r"e\1"),
        (r"-\(([0-9./]+)\)", r"-\1"),
        (r"^(?:np\.)?(?:array|[Mm]atrix|vector)\((?:QQ, ?)?|^rows \(", "("),
        (r"Fraction\((-?[0-9]+), ?([0-9]+)\)", r"\1/\2"),
        (r"([\"'])(-?[0-9]+/[1-9][0-9]*|-?[0-9]+)\1", r"\2"),
        (r"^\|-?([0-9./]+)\|$", r"\1"),
    )
]


def read_value(text: str, numerals: Numerals, *, approximate: bool = False) -> Rows:
    """A number, a vector or a matrix. Where it is `approximate`, an integer is a rounded one.

    `numerals` keeps the worksheet's budget of digits.
    """
    text = text.strip()
    for pattern, replacement in _REWRITES:
        text = pattern.sub(replacement, text)
    text = re.sub(r"(?<=[\w)\]])[.,;]$", "", text.strip())
    text, transposed = _TRANSPOSED.subn("", text)
    factor, text = _common_factor(text)
    if diagonal := _DIAGONAL.fullmatch(text):
        text = diagonal[1]
    text = re.sub(r"(?<=[^)\]}]),\n", ",", text)
    # In a tableau, brackets mark the pivot.
    lines = text.split("\n") if "|" in text and "\n" in text else _NEXT_ROW.split(text)
    rows = [
        [_cell(word, factor, approximate, numerals) for word in words]
        for words in map(_words, lines)
        if words
    ]
    if diagonal:
        return diagonal_rows([cell for row in rows for cell in row])
    if transposed and len(set(map(len, rows))) == 1:
        return tuple(zip(*rows))
    return tuple(map(tuple, rows))


def as_one_number(text: str) -> Number | None:
    """`2 1/2` as a mixed number, for where there is no room for two entries."""
    is_mixed = _MIXED.fullmatch(text) or re.fullmatch(rf"-?[0-9]+ {_GLYPH}", text)
    return Number(*_number(text, False), text) if is_mixed else None


def read_terms(text: str) -> dict[str, Number] | None:
    """The coefficients of `4 - 2 x1 + s1/3` by name, with the constant under the empty name."""
    terms: dict[str, Number] = {}
    position, text = 0, re.sub(r"(?<!\w)\[([^][]*+)\]", r"\1", text)  # brackets mark the pivot
    while position < len(text):
        term = _TERM.match(text, position)
        if term is None or not (term[2] or term[3]) or (term[3] or "") in terms:
            return None
        sign, digits, name, divisor = term.groups("")
        try:
            value, unit = _number(sign + (digits or "1"), False)
            scale = parse_rational(f"1/{divisor or 1}")
        except InputError:
            return None
        terms[name], position = Number(value * scale, unit * scale, sign + digits), term.end()
    return terms if any(terms) and text not in terms else None


def _common_factor(text: str) -> tuple[mpq, str]:
    """Split `1/6 [5 -1 -2]` or `(5, 7, 2)/4` into the factor and the rest."""
    factor = ONE
    if scaled := _FACTOR.fullmatch(text):
        written = scaled[1] or scaled[2]
        factor, text = -ONE if written == "-" else parse_rational(written), scaled[3]
    if divided := _DIVISOR.search(text):
        factor, text = factor * parse_rational(f"1/{divided[1]}"), text[: divided.start()]
    return factor, text


def diagonal_rows(cells: list[Cell]) -> Rows:
    """The matrix with this diagonal."""
    if len(cells) > MAX_DIAGONAL:
        raise InputError(f"a diagonal is longer than the limit of {MAX_DIAGONAL} entries")
    zeros = (NOUGHT,) * len(cells)
    return tuple((*zeros[:i], cell, *zeros[i + 1 :]) for i, cell in enumerate(cells))


def _words(line: str) -> list[str]:
    """Commas separate the entries of a row, if it has any; otherwise blanks do."""
    quoted = re.findall(r'"[^"]*"', line)
    if quoted and not re.sub(r'"[^"]*"|[(\[, )\]]', "", line):
        return quoted
    line = re.sub(r"[()\[\]{}⟨⟩<>]", " ", line).strip(" ,|&")
    if "," not in line:
        words = re.sub(r"[|&]", " ", line).split()
        return [line] if re.fullmatch(r"- [0-9./]+", line) else words
    return [word.strip() for word in re.split(r"[,|]", line)]


def _cell(word: str, factor: mpq, approximate: bool, numerals: Numerals) -> Cell:
    if not word.strip("?_"):
        return None
    if len(word) > 1 and word[0] == word[-1] == '"':
        return word[1:-1]
    if word.lower() in NO_LIMIT_WORDS:
        return NO_LIMIT
    if not re.match(rf"[-+~ ]*(?:[.√]?[0-9]|{_GLYPH})", word):
        return word
    digits = re.sub(r"^([-+]) ", r"\1", word.lstrip("~ ")).removesuffix("...").removesuffix("…")
    value, unit = _number(digits, approximate or word.startswith("~"))
    if factor != 1:
        value, unit, word = factor * value, abs(factor) * unit, f"{factor} × {word}"
    return Number(numerals.count(value), numerals.count(unit), word)


def _number(digits: str, approximate: bool) -> tuple[mpq, mpq]:
    """The value, and the worth of its last digit."""
    if glyph := re.fullmatch(rf"(-?)([0-9]*) ?({_GLYPH})", digits):
        part = unicodedata.normalize("NFKD", glyph[3]).replace("⁄", "/")
        digits = f"{glyph[1]}{glyph[2] or 0} {part}"
    if mixed := _MIXED.fullmatch(digits):
        return parse_rational(mixed[1] + mixed[2]) + parse_rational(mixed[1] + mixed[3]), ZERO
    if power := re.fullmatch(r"(-?)(2|10)\^(-?[0-9]{1,4})", digits):
        return int(power[1] + "1") * mpq(power[2]) ** int(power[3]), ZERO
    if root := _ROOT.fullmatch(digits):
        return _root(*root.groups(""))
    if " " in digits:
        raise InputError(
            f"{excerpt(digits)} is not a number: work it out, put commas between all the entries "
            "or none, and write decimals with a point"
        )
    value = parse_rational(digits)
    if "/" in digits or not (approximate or re.search(r"\.[0-9]|[eE]", digits)):
        return value, ZERO
    # The last digit is worth the number that has a 1 there, and zeros before it.
    mantissa, exponent = re.split(r"(?=[eEdD]|$)", digits.lstrip("+-"), maxsplit=1)
    return value, parse_rational(re.sub("[0-9]", "0", mantissa.rstrip("."))[:-1] + "1" + exponent)


def _root(
    term: str, sign: str, front: str, operator: str, square: str, divisor: str
) -> tuple[mpq, mpq]:
    """`3 + √3`, `1/√6` or `2√6/9`. It is held to the precision of a trace's own stand-ins."""
    radicand = parse_rational(f"1/{square}" if operator == "/" else square)
    low, high = root_bounds(abs(radicand), 2 * ROOT_BITS)
    size = parse_rational(sign + (front or "1")) * parse_rational(f"1/{divisor or 1}") * low
    unit = ZERO if low == high else abs(size) * power_of_two(3 - ROOT_BITS)
    return parse_rational(term or "0") + size, unit
