"""Names that a format cannot hold. The file uses stand-ins, and comments keep the real names."""

import json
import re
from collections.abc import Callable, Sequence
from dataclasses import replace

from exactlp.errors import InputError
from exactlp.model.lp import LP, fresh_name

_NOTE = re.compile(r'(?m)^[*\\#] exactlp: (variable|row) (\S++) is ("[^\n]*+)')


def stand_ins(names: Sequence[str], fits: Callable[[str], object], prefix: str) -> tuple[str, ...]:
    """Keep each name that fits, and give each other one a plain word that resembles it."""
    taken = set(filter(fits, names))
    kept = frozenset(taken)

    def plain(name: str, position: int) -> str:
        word = re.sub(r"[^A-Za-z0-9]+", "_", name[:60]).strip("_")
        word = word if word and fits(word) else f"{prefix}_{word or position}"
        return fresh_name(f"{word}_{position}" if word in taken else word, taken)

    return tuple(name if name in kept else plain(name, k) for k, name in enumerate(names, 1))


def disguise(lp: LP, fits: Callable[[str], object]) -> tuple[LP, list[str]]:
    """The program under names that fit, and the comments from which `restore` undoes that."""
    names, row_names = stand_ins(lp.names, fits, "x"), stand_ins(lp.row_names, fits, "r")
    notes = [
        f"exactlp: {kind} {written} is {json.dumps(real)}"
        for kind, new, old in (("variable", names, lp.names), ("row", row_names, lp.row_names))
        for written, real in zip(new, old)
        if written != real
    ]
    return replace(lp, names=names, row_names=row_names), notes


def restore(lp: LP, text: str) -> LP:
    """Give back the names that the text's comments record."""
    real: dict[tuple[str, str], str] = {}
    for note in _NOTE.finditer(text):
        try:
            real[note[1], note[2]] = json.loads(note[3])
        except ValueError:
            raise InputError(
                f"the comment that names {note[1]} {note[2][:40]} is damaged"
            ) from None
    return replace(
        lp,
        names=tuple(real.get(("variable", name), name) for name in lp.names),
        row_names=tuple(real.get(("row", name), name) for name in lp.row_names),
    )
