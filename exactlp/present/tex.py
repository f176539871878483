"""Unicode text and formulas as ASCII LaTeX, within the fonts of a base installation."""

import re
import unicodedata
from collections.abc import Iterator

from exactlp.present.document import printable

GREEK = dict(
    zip(
        "αβγδεζηθικλμνξπρστυφχψωΓΔΘΛΞΠΣΦΨΩ",
        re.findall(
            r"\w+",
            "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma "
            "tau upsilon phi chi psi omega Gamma Delta Theta Lambda Xi Pi Sigma Phi Psi Omega",
        ),
        strict=True,
    )
)
# A combining mark: its name in a formula, and its command in text.
ACCENTS = {
    "\u0300": ("grave", "`"),
    "\u0301": ("acute", "'"),
    "\u0302": ("hat", "^"),
    "\u0303": ("tilde", "~"),
    "\u0304": ("bar", "="),
    "\u0306": ("breve", "u"),
    "\u0307": ("dot", "."),
    "\u0308": ("ddot", '"'),
    "\u030a": ("mathring", "r"),
    "\u030b": ("ddot", "H"),
    "\u030c": ("check", "v"),
    "\u0327": ("underline", "c"),
}
_SIGNS = {letter: f"\\{name} " for letter, name in GREEK.items()} | {
    "ε": r"\varepsilon ",
    "−": "-",
    "±": r"\pm ",
    "·": r"\cdot ",
    "×": r"\times ",
    "≤": r"\le ",
    "≥": r"\ge ",
    "≠": r"\ne ",
    "≈": r"\approx ",
    "∈": r"\in ",
    "∞": r"\infty ",
    "→": r"\to ",
    "←": r"\leftarrow ",
    "↑": r"\uparrow ",
    "√": r"\surd ",
    "‖": r"\Vert ",
    "∑": r"\sum ",
    "∏": r"\prod ",
    "∇": r"\nabla ",
    "′": "{}'",
    "…": r"\ldots ",
    "⋮": r"\vdots ",
}
_LETTERS = {"ß": "ss", "æ": "ae", "Æ": "AE", "œ": "oe", "Œ": "OE", "ø": "o", "Ø": "O", "ı": "i"}
_LETTERS |= {"ł": "l", "Ł": "L", "£": "pounds", "–": "textendash", "—": "textemdash"}
_LETTERS |= {"\\": "textbackslash", "^": "textasciicircum", "~": "textasciitilde"}
_LETTERS |= {"<": "textless", ">": "textgreater", "|": "textbar"}
_WORDS = {c: f"\\{command}{{}}" for c, command in _LETTERS.items()}
_WORDS |= {c: "\\" + c for c in "#%&_{}"} | {"$": r"{\char36}", '"': r"\texttt{\char34}"}
# Braces keep these from forming a ligature, or from being read as an option of the \\ before them.
_WORDS |= {c: f"{{{c}}}" for c in "[]*`"}


def tex_words(words: str) -> str:
    """Words that stay words. A character that the fonts lack appears as its code point."""
    text = "".join(_word_character(base, marks) for base, marks in _characters(printable(words)))
    return re.sub(r"([-'])(?=\1)", r"\1{}", text)


def tex_formula(formula: str) -> str:
    """One of exactlp's own formulas, written in Unicode with `_` before a subscript."""
    formula = re.sub(r"√(\w|\((?:[^()]|\([^()]*\))*\))", _root, formula)
    tex = "".join(_formula_character(base, marks) for base, marks in _characters(formula))
    tex = re.sub(r"\|([^|]*)\|", r"\\lvert \1\\rvert ", tex).replace("|", r"\vert ")
    tex = re.sub(r"(?<![\\A-Za-z])(diag|min|max|ln|exp)(?![A-Za-z])", r"\\operatorname{\1}", tex)
    while (merged := re.sub(r"([_^])\{([^{}]*)\}\1\{", r"\1{\2", tex)) != tex:
        tex = merged
    return re.sub(r"_([A-Za-z]{2,})", r"_{\\mathrm{\1}}", tex)


def _root(match: re.Match[str]) -> str:
    return rf"\sqrt{{{match[1].removeprefix('(').removesuffix(')')}}}"


def _characters(text: str) -> Iterator[tuple[str, str]]:
    """Each character, with the accents that it carries."""
    for cluster in re.findall(r"(?s).[\u0300-\u036f]*", unicodedata.normalize("NFC", text)):
        parts = cluster if cluster[0] in _SIGNS else unicodedata.normalize("NFD", cluster)
        if all(mark in ACCENTS for mark in parts[1:]) and _is_known(parts[0]):
            yield parts[0], parts[1:]
        else:
            yield from ((character, "") for character in cluster)


def _is_known(base: str) -> bool:
    return base.isascii() or base in _SIGNS or base in _WORDS


def _sign(base: str) -> str | None:
    """A Greek letter, an operator, a subscript or a superscript, for use in a formula."""
    if base in _SIGNS:
        return _SIGNS[base]
    plain = unicodedata.normalize("NFKC", base)
    plain = _SIGNS.get(plain, plain if plain.isascii() else "")
    kind = unicodedata.decomposition(base).partition(" ")[0]
    script = {"<super>": "^", "<sub>": "_"}.get(kind)
    if plain and script:
        return f"{script}{{{plain}}}"
    return plain if base == "µ" else None


def _formula_character(base: str, marks: str) -> str:
    tex = _sign(base) or base
    for mark in marks:
        tex = rf"\{ACCENTS[mark][0]}{{{tex}}}"
    return tex


def _word_character(base: str, marks: str) -> str:
    if _sign(base):
        return rf"\ensuremath{{{{}}{_formula_character(base, marks)}{{}}}}"
    if not _is_known(base):
        return rf"\texttt{{<U+{ord(base):04X}>}}"
    tex = _WORDS.get(base, base)
    for mark in marks:
        tex = rf"\{ACCENTS[mark][1]}{{{tex}}}"
    return tex
