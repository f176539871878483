"""The BOUNDS section of MPS."""

from collections.abc import Container

from exactlp.arithmetic.rationals import ONE, ZERO, excerpt
from exactlp.errors import InputError
from exactlp.formats.draft import Side, as_bound
from exactlp.formats.mps.records import Records, expected, unknown

_WITH_VALUE = ("UP", "LO", "FX", "LI", "UI", "SC", "SI")
_WITHOUT_VALUE = ("FR", "MI", "PL", "BV")
_DISCRETE = {
    "BV": "binary",
    **dict.fromkeys(("LI", "UI"), "integer"),
    **dict.fromkeys(("SC", "SI"), "semi-continuous"),
}


def read_bounds(records: Records) -> None:
    """Read the section into the draft."""
    draft = records.draft
    given: dict[tuple[str, int], Side] = {}
    negative: dict[int, tuple[int, str]] = {}
    for fields in records.section():
        kind, group, name, text = _parts(fields, draft.variables)
        if (j := draft.variables.get(name)) is None:
            raise unknown("variable", name)
        if group and not records.in_first_set("BOUNDS", group):
            continue
        value = records.side(text) if kind in _WITH_VALUE else ZERO
        if given.setdefault((kind, j), value) != value:
            raise InputError(f"variable {excerpt(name)} is given two different {kind} bounds")
        if kind in _DISCRETE:
            draft.relax(name, _DISCRETE[kind], records.line)
        if kind in ("LO", "LI", "FX", "BV"):
            draft.lower[j] = as_bound(value, -1)
        elif kind in ("FR", "MI"):
            draft.lower[j] = None
        if kind in ("UP", "UI", "FX", "SC", "SI"):
            draft.upper[j] = as_bound(value, 1)
        elif kind in ("FR", "PL", "BV"):
            draft.upper[j] = ONE if kind == "BV" else None
        if kind in ("UP", "UI") and value < 0:
            negative[j] = records.line, name
    for j, (line, name) in negative.items():
        if j not in draft.lower:
            draft.lower[j] = None
            message = "has a negative upper bound and no lower bound, which becomes -infinity"
            draft.warn(line, "negative", f"variable {excerpt(name)} {message}")
    for kind, j in given:
        if kind in ("SC", "SI"):
            draft.allow_zero(j)


def _parts(fields: list[str], known: Container[str]) -> tuple[str, str, str, str]:
    """The type, set, variable and value. The set's name may be missing."""
    kind, rest = fields[0].upper(), fields[1:]
    if kind not in _WITH_VALUE and kind not in _WITHOUT_VALUE:
        raise InputError(f"{excerpt(fields[0])} is not a type of bound, nor a section")
    if len(rest) == 3:
        return kind, rest[0], rest[1], rest[2]
    if len(rest) == 2 and kind in _WITHOUT_VALUE and (rest[1] in known or rest[0] not in known):
        return kind, rest[0], rest[1], ""
    if len(rest) == 2 and (rest[0] in known or rest[1] not in known):
        return kind, "", rest[0], rest[1]
    if len(rest) == 1 and kind in _WITHOUT_VALUE:
        return kind, "", rest[0], ""
    raise expected("a bound's type, set, variable and value", fields)
