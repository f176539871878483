"""Rewrite what people copy from books and slides into the plain spellings of the grammar.

Every rewrite keeps the line ends, so messages still give the author's line numbers. Each is tried
only if the text holds one of its cues, since compiling them all takes longer than a small solve.
"""

import re
from collections.abc import Callable

from exactlp.errors import InputError
from exactlp.formats.lp.tokens import KEYWORD
from exactlp.formats.typed.slips import EVERY_VARIABLE

MAX_ELIDED = 100_000
"""The most names that a text's ellipses may stand for."""
STYLED = "[！-～ℎ\U0001d400-\U0001d7ff]"
"""Full-width and mathematical forms of plain characters, as equation editors give them."""

_COMMENT = (
    r"(?:(?<![^\W\d])#|//|^ *+%|(?<!\S)!(?!=)).*+"
    r"|/\*(?s:.*?)\*/|(?P<kept>/\*(?s:.*+)|^\\(?![][a-z\\]).*+)"
)
_START = r"(?:^|(?<=;)) *+"
_SENSE = r"(?:max|min)(?:imi[sz]e|imum)?\b"
_WORD = r"[^\W\d]\w{0,40}+"
_END = r"(?= *+(?:[;#]|//|\.? *+$))"
_ALONE = r"(?<![\w.'])"
_NUMBERING = r"^ *+(?:s\.?t\.?:? ++|subject to:? ++)?+(\(([0-9]{1,4})\)|([0-9]{1,4})\.) ++(?=\S)"
_ELLIPSIS = (
    _ALONE + r"([^\W\d]{1,40}+)([0-9]{1,6}+) *+, *+(?:\.{2,4}+|…|⋯) *+,? *+\1([0-9]{1,6}+)\b"
)
_INDEXED = (
    rf"{_START}(?P<low>(?:[-−]?[0-9./]++ *+(?:<=|≤) *+)?+)(?P<stem>[^\W\d_]{{1,40}}?)_?(?P<k>[ijk])"
    r"(?P<claim> *+(?:(?:[<>]=|[≤≥]) *+[-−]?[0-9./]++|free|unrestricted|urs)) *+,? *+\(?"
    r"(?:(?:for (?:all|each|every) |∀ ?)(?P=k)"
    rf"|(?:for (?:all )?)?(?P=k) ?= ?(?P<indices>[ ,.…⋯0-9n]{{1,99}}+))\)?{_END}"
)

_LATEX = (
    (r"\\(?:begin|end)\{\w++\*?\}(?:\{[lcr|]++\}|\{[0-9]\})?|\\[][()]|\$|&", " "),
    (r"\\\\(?:\[\w++\])?", ";"),
    (r"_\{(\w++)\}", r"_\1"),
    (r"\\[dt]?frac *+\{([^{}\n]*+)\} *+\{([^{}\n]*+)\}", r" ((\1)/(\2)) "),
    (r"\\(?:text|textrm|textbf|mathrm|mbox|operatorname)\{([^{}\n]*+)\}", r" \1 "),
    (r"\\(max|min)(?![a-z])", r" \1 "),
    (r"\\le(?:q|qslant)?(?![a-z])", "<="),
    (r"\\ge(?:q|qslant)?(?![a-z])", ">="),
    (r"\\(?:cdot|times)(?![a-z])", "*"),
    (r"\\[lc]?dots(?![a-z])", "..."),
    (r"\\infty", "∞"),
    (r"\\forall", "∀"),
    (r"\\(?:q?quad|left|right)(?![a-z])|(?<!^)\\[ ,;:!]", " "),
    (r"^\\(?=[^\s])", r" \\"),  # an unknown command must not pass for a comment
)
_LATEX_CUES = ("\\le", "\\ge", "\\max", "\\min", "frac{", "\\text{", "\\begin{", "\\cdot")


def _uncommented(match: re.Match[str]) -> str:
    """The grammar refuses an unclosed comment, and finds GLPK's constant in a `\\` comment."""
    return match["kept"] or " " + "\n" * match[0].count("\n")


def _every(name: str) -> str:
    """A name for a whole family. As a list, whatever is said of it is a bound and not a row."""
    return f"{name}, {name}"


def _label(match: re.Match[str]) -> str:
    words = match[1].split()
    heading = KEYWORD.fullmatch(words[0]) or words[-1].lower() in ("constraints", "cuts")
    return match[0] if heading else f" {'_'.join(words)}:"


_RULES: tuple[tuple[str, str, str | Callable[[re.Match[str]], str]], ...] = (
    # cues, pattern, replacement
    ("• ▪ ◦", r"^ *+[•▪◦]", ""),
    ("*", r"^ *+\* (?=[^\n<>=≤≥]*+[<>=≤≥])", ""),
    ("objective", rf"^ *+objective(?: function)? *+: *+(?={_SENSE})", ""),
    ("-> → ⟶", rf"^(?!\\)([^\n#;→⟶>]{{1,9999}}?)(?:->|→|⟶) *+({_SENSE})", r"\2 \1"),
    ("sub s/t", _ALONE + r"(?:sub(?:j\.|j|\.)? to\b|s/t(?=[ :]|$))", "s.t."),
    (
        "constraints restrictions",
        r"\bto(?: the)?(?: following)? (?:constraints|restrictions)\b",
        "to",
    ),
    ("and where with", _START + r"(?:and|where|with)(?= ++[\w(]| *+:? *+$)(?: *+:)?", " "),
    (")", rf"^ *+(?!{_SENSE})(?:[0-9]++\)|({_WORD})\))", lambda m: f"{m[1]}:" if m[1] else ""),
    (":", rf"{_START}({_WORD}(?: \w{{1,40}}+){{1,5}}+) *+:", _label),
    ("all", r"\ball (?:the )?(?:decision )?variables(?: are)?\b", _every(EVERY_VARIABLE)),
    ("negative", r"(?<=\S) (?:is |are )?non-?negative\b(?! *+[-+*/<>=≤≥:])", " >= 0"),
    ("positive", r"(?<=\S) (?:is |are )?non-?positive\b(?! *+[-+*/<>=≤≥:])", " <= 0"),
    ("u.r.s ∈", r"(?<= )u\.r\.s\b\.?|∈ *+(?:ℝ|R)(?![\w+₊^])", " free"),
    ("ℤ", r"∈ *+ℤ(?![\w+₊^])", " integer"),
    ("{0,1}", r"(?:∈| in) *+\{0, ?1\}", " binary"),
    (
        "[",
        rf"{_ALONE}({_WORD})(?: in | *+∈ *+)\[([^][,\n]{{1,99}}+), ?([^][,\n]{{1,99}}+)\]",
        r"\2 <= \1 <= \3",
    ),
)


def plain(text: str) -> str:
    """The text without its comments, typography, numbering and connecting words."""
    if "\t" in text:
        text = text.replace("\t", "    ")
    if not text.isascii():
        from unicodedata import normalize

        text = re.sub(STYLED, lambda match: normalize("NFKC", match[0]), text)
        text = re.sub(r"[^\S\n ]", " ", text)
    if any(cue in text for cue in ("#", "//", "/*", "!", "%")):
        text = re.sub(_COMMENT, _uncommented, text, flags=re.MULTILINE)
    if "\\" in text and any(cue in text for cue in _LATEX_CUES):
        for pattern, replacement in _LATEX:
            text = re.sub(pattern, replacement, text, flags=re.MULTILINE)
    elif "_{" in text:
        text = re.sub(*_LATEX[2], text)
    lowered = text.lower().replace(", ", ",")
    for cues, pattern, rewrite in _RULES:
        if any(cue in lowered for cue in cues.split()):
            text = re.sub(pattern, rewrite, text, flags=re.MULTILINE | re.IGNORECASE)
    if any(cue in lowered for cue in ("for ", "∀", "= 1,", "=1,", "1..")):
        text = _without_indices(text)
    if "(1)" in text or "(0)" in text or "1. " in text:
        text = _without_numbering(text)
    return _spelled_out(text) if any(dots in text for dots in ("..", "…", "⋯")) else text


def _without_indices(text: str) -> str:
    """Write `x_j >= 0, j = 1, 2` as a list, and `x_j >= 0 for all j` as a family."""
    underscored = set(re.findall(r"(?<![^\W\d_])([^\W\d_]++)_[0-9]", text))

    def listed(match: re.Match[str]) -> str:
        stem, indices = match["stem"], (match["indices"] or "1...n").strip(" .")
        if re.fullmatch(r"1[ ,]*(?:2[ ,]*)?[.…⋯]+[ ,]*n", indices):
            names = _every(stem + match["k"])
        else:
            indices = re.sub(r"[ ,]*[.…⋯]+[ ,]*", ", ..., ", indices)
            prefix = stem + "_" if stem in underscored else stem
            names = re.sub(r"[0-9]+", lambda index: prefix + index[0], indices)
        return f" {match['low']}{names} {match['claim']}"

    return re.sub(_INDEXED, listed, text, flags=re.MULTILINE)


def _without_numbering(text: str) -> str:
    """`(2) x + y <= 4` is statement 2 if it follows statement 1. Alone, it starts with 2x."""
    last: int | None = None

    def unnumbered(match: re.Match[str]) -> str:
        nonlocal last
        number = int(match[2] or match[3])
        if number > (1 if last is None else last + 1) or (last is None and not number and match[3]):
            return match[0]
        if re.search(r"[-+] *+(?:\([0-9]++\)|[0-9]++\.) ", match[4]):  # all are written so
            return match[0]
        last = number
        return text[match.start() : match.start(1)] + " " * len(match[1]) + " " + match[4]

    return re.sub(_NUMBERING + "(.*)", unnumbered, text, flags=re.MULTILINE | re.IGNORECASE)


def _spelled_out(text: str) -> str:
    """Write `x1, ..., x4` in full."""
    left = MAX_ELIDED

    def names(match: re.Match[str]) -> str:
        nonlocal left
        indices = range(int(match[2]), int(match[3]) + 1)
        left -= len(indices)
        if left < 0:
            raise InputError(f"ellipses stand for more names than the limit of {MAX_ELIDED:,}")
        return ", ".join(f"{match[1]}{k:0{len(match[2])}}" for k in indices) or match[0]

    digits = text.translate(str.maketrans("₀₁₂₃₄₅₆₇₈₉", "0123456789"))
    return re.sub(_ELLIPSIS, names, digits)
