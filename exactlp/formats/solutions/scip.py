"""SCIP: the file of `write solution`, which leaves zeros out and has no duals."""

import re
from collections.abc import Sequence

from exactlp.formats.solutions.answer import NO_STATUS, Answer, claim_in, printed
from exactlp.formats.solutions.listing import Line, find, optimum, pair
from exactlp.model.lp import LP

SOURCE = "SCIP"
_COST = re.compile(r"\(obj:[^()]*\)$")


def read(lines: Sequence[Line], lp: LP) -> Answer | None:
    """The answer, or None if the lines are not SCIP's."""
    status = find(lines[:1], r"solution status:(.*)")
    words = status[1] if status else ""
    if status and claim_in(words) != "optimal":
        return Answer(SOURCE, claim_in(words), words)
    if find(lines[:2], "no solution available"):
        return Answer(SOURCE, "unknown", "no solution available")
    objective = find(lines[: 2 if status else 1], r"objective value:(.*)")
    if objective is None:
        return None
    start, value = objective
    return optimum(
        lp,
        SOURCE,
        [pair(line._replace(text=_COST.sub("", line.text))) for line in lines[start + 1 :]],
        words=words,
        objective=lines[start].value(value),
        precision=printed(15, 9),
        notes=() if status else (NO_STATUS,),
    )
