"""Point out names that were probably not meant as variables of their own."""

import re
from collections.abc import Container, Iterator

from exactlp.arithmetic.rationals import excerpt
from exactlp.formats.draft import Draft

EVERY_VARIABLE = "all_variables"
MISTAKEN = re.compile(r"(?P<function>(?i:abs|min|max|sqrt|exp|log|ln|sum)\()|_[0-9]{3}(?:_|$)")
"""What the grammar would take for a name in `abs(x)` or `1_000`."""


def families(draft: Draft) -> dict[str, list[int]]:
    """The numbered variables by their stem: x1 and x_2 under `x`."""
    members: dict[str, list[int]] = {}
    for name, j in draft.variables.items():
        if (stem := name.rstrip("0123456789")) != name:
            members.setdefault(stem.rstrip("_"), []).append(j)
    return members


def stem_of(name: str, stems: Container[str]) -> str | None:
    """The family that `x`, `xi` or `x_j` stands for."""
    bare = re.sub(r"(?<=.)_?[ijkᵢⱼₖ]{1,2}$", "", name)
    return name if name in stems else bare if bare in stems else None


def slips(draft: Draft, lone_sides: Container[int]) -> Iterator[tuple[str, str]]:
    """Each slip's kind and message. `lone_sides` came in on a right side, as in `4 kg`."""
    known, stems = draft.variables, families(draft)
    costed = {name.casefold(): name for name, j in known.items() if j in draft.costs}
    for name, j in known.items():
        if j in draft.costs or j in draft.dropped:
            continue
        uses, stem = len(draft.columns[j]), re.split(r"[(\[]", name)[0]
        twin = costed.get(name.casefold()) or name.replace("_", "")
        if twin == name or twin not in known:
            twin = stem if "_" in name or stem != name else re.sub(r"(?=[0-9])", "_", name, count=1)
        if twin != name and twin in known:
            yield "twin", f"{excerpt(name)} and {excerpt(twin)} are two variables"
        elif not uses:
            yield "unused", f"variable {excerpt(name)} is in no row, nor the objective"
        elif name == draft.objective_name:
            yield "objective", f"{excerpt(name)} in a row is a new variable, not the objective"
        elif j in draft.lower:
            continue
        elif j in lone_sides and max(draft.columns[j].values()) < 0:
            yield "unit", f"{excerpt(name)} is read as a variable, not as a unit"
        elif uses > 1:
            continue
        elif len(name) == 2 and name[0] in known and name[1] in known:
            yield "product", f"{excerpt(name)} is read as one variable, not as a product"
        elif len(stems.get(stem_of(name, stems) or "", ())) > 1:
            yield "family", f"{excerpt(name)} in a row is one variable, not each numbered one"
