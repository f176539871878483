"""The BOUNDS section of MPS."""

from collections.abc import Container

from exactlp.arithmetic.rationals import ONE, ZERO, excerpt
from exactlp.errors import InputError
from exactlp.formats.draft import INFINITY, Side, as_bound
from exactlp.formats.mps.records import Records, expected, unknown

_WITH_VALUE = {"UP", "LO", "FX", "LI", "UI", "SC", "SI"}
_ENDS: dict[str, tuple[Side | None, Side | None]] = {
    "FR": (-INFINITY, INFINITY),
    "MI": (-INFINITY, None),
    "PL": (None, INFINITY),
    "BV": (ZERO, ONE),
}
"""The types without a value, and the lower and upper bounds that they set."""
_DISCRETE = {
    "BV": "binary",
    **dict.fromkeys(("LI", "UI"), "integer"),
    **dict.fromkeys(("SC", "SI"), "semi-continuous"),
}


def read_bounds(records: Records) -> None:
    """Read the section into the draft."""
    draft, variables = records.draft, records.draft.variables
    given: dict[str, dict[int, Side]] = {kind: {} for kind in _WITH_VALUE}
    negative: dict[int, tuple[int, str]] = {}
    first_set = ""
    lower: Side | None
    upper: Side | None
    for fields in records.section():
        usual = len(fields) == 4 and fields[0] in given
        kind, group, name, text = fields if usual else _parts(fields, variables)
        if (j := variables.get(name)) is None:
            raise unknown("variable", name)
        if group != first_set and group:
            if not records.in_first_set("BOUNDS", group):
                continue
            first_set = group
        if kind in _DISCRETE:
            draft.relax(name, _DISCRETE[kind], records.line)
        if kind in _ENDS:
            lower, upper = _ENDS[kind]
        else:
            value = records.side(text)
            if (earlier := given[kind].setdefault(j, value)) is not value and earlier != value:
                raise InputError(f"variable {excerpt(name)} is given two different {kind} bounds")
            lower = value if kind in ("LO", "FX", "LI") else None
            upper = None if kind in ("LO", "LI") else value
            if kind in ("UP", "UI") and value < ZERO:
                negative[j] = records.line, name
        if lower is not None:
            draft.lower[j] = as_bound(lower, -1)
        if upper is not None:
            draft.upper[j] = as_bound(upper, 1)
    for j, (line, name) in negative.items():
        if j not in draft.lower:
            draft.lower[j] = None
            message = "has a negative upper bound and no lower bound, which becomes -infinity"
            draft.warn(line, "negative", f"variable {excerpt(name)} {message}")
    for j in given["SC"] | given["SI"]:
        draft.allow_zero(j)


def _parts(fields: list[str], known: Container[str]) -> tuple[str, str, str, str]:
    """The type, set, variable and value. The set's name may be missing."""
    kind, rest = fields[0].upper(), fields[1:]
    if kind not in _WITH_VALUE and kind not in _ENDS:
        raise InputError(f"{excerpt(fields[0])} is not a type of bound, nor a section")
    if len(rest) == 3:
        return kind, rest[0], rest[1], rest[2]
    if len(rest) == 2 and kind in _ENDS and (rest[1] in known or rest[0] not in known):
        return kind, rest[0], rest[1], ""
    if len(rest) == 2 and (rest[0] in known or rest[1] not in known):
        return kind, "", rest[0], rest[1]
    if len(rest) == 1 and kind in _ENDS:
        return kind, "", rest[0], ""
    raise expected("a bound's type, set, variable and value", fields)
