"""HiGHS writes names that start with a digit, which the LP format does not allow.

Its layout tells them from numbers: every term has a signed coefficient, and blanks part all words.
"""

import re

from exactlp.formats.draft import Misread

BANNER = "\\ File written by HiGHS"
MARK = "_\u02b9"
"""Put before such a name while the file is read."""

_TERM = r"((?<!\S)[+-][0-9][0-9.eE+-]*+\n?+ ++)([0-9][^\s:]*+)(?!:)"
_NUMBER = r"[+-]?(?:[0-9]++(?:\.[0-9]++)?(?:e[+-][0-9]++)?|inf)"


def marked(text: str) -> str:
    """The text with MARK before each variable that starts with a digit."""
    rows, heading, bounds = text.partition("\nbounds\n")
    known = {term[2] for term in re.finditer(_TERM, rows)}

    def line(number: int, text: str) -> str:
        words = text.split(None, 5)
        place = 2 if len(words) == 5 else 0
        if len(words) == 3 and words[1] == "<=":
            places = [k for k in (0, 2) if not re.fullmatch(_NUMBER, words[k])]
            places = places or [k for k in (0, 2) if words[k] in known]
            if len(places) != 1:
                raise Misread(number, "cannot tell which side of this bound is the variable")
            place = places[0]
        elif len(words) not in (1, 5) and words[1:2] not in (["free"], ["="]):
            return text
        if not words[place][0].isdigit():
            return text
        words[place] = MARK + words[place]
        return " " + " ".join(words)

    lines = [line(*each) for each in enumerate(bounds.split("\n"), rows.count("\n") + 3)]
    return re.sub(_TERM, rf"\1{MARK}\2", rows) + heading + "\n".join(lines)
