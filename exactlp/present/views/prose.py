"""A method's line of plain words, with its names, numbers and symbols set as mathematics."""

import re
from collections.abc import Sequence

from exactlp.present.document import Line, Math
from exactlp.present.notation import formula, name, numeral

_PHRASES = {
    "c_p": formula("c_p"),
    "x_j s_j": formula("xⱼsⱼ"),
    "mu": formula("μ"),
    "g - d": formula("g − d"),
    "2^-L": Math("2^-L", "2^{-L}"),
    "2^-2L": Math("2^-2L", "2^{-2L}"),
    "(nT)^-n": Math("(nT)^-n", "(nT)^{-n}"),
    "-2 sqrt(n) L": Math("−2√n L", r"-2\sqrt{n}\,L"),
}
_NUMBER = r"~?-?[0-9]+(?:\.[0-9]+)?(?:e[-+][0-9]+|/[0-9]+)?"


def sentence(words: str, names: Sequence[str]) -> Line:
    """The words with a full stop, and a capital unless they open with a name or a symbol."""
    present = sorted((n for n in names if n != "a" and n in words), key=len, reverse=True)
    known = "|".join(map(re.escape, [*present, *_PHRASES]))
    token = rf"(?<![^ (])({known}|{_NUMBER}|[b-zB-HJ-Z])(?=[,;:.)]?(?: |$))|( [=+] )"
    line: list[Line] = []
    position = 0
    for match in re.finditer(token, words):
        before = words[position : match.start()]
        position = match.end()
        is_label = before.endswith(("phase ", "step ", "after ", " in "))
        line += [before, match[0] if is_label else _symbol(match[0], present)]
    line.append(words[position:].removesuffix(".") + ".")
    if isinstance(first := line[0], str):
        line[0] = first[:1].upper() + first[1:]
    return line


def _symbol(token: str, names: Sequence[str]) -> Line:
    if token in names:
        return name(token)
    return _PHRASES.get(token) or (numeral(token) if token[-1].isdigit() else formula(token))
