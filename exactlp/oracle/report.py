"""An audit as text and as JSON."""

from collections.abc import Mapping
from fractions import Fraction
from itertools import islice
from typing import TYPE_CHECKING, Any

from gmpy2 import mpq

from exactlp.arithmetic.rationals import decimal_text, rational_text
from exactlp.formats.stand_ins import disguise
from exactlp.formats.typed import writer
from exactlp.model.lp import LP

if TYPE_CHECKING:
    from exactlp.oracle.findings import Audit

SHOWN = 3
LARGEST_SHOWN = 1000
_VIOLATIONS = {
    "row_violations": "rows violated",
    "bound_violations": "bounds violated",
    "dual_violations": "duals of the wrong sign",
    "reduced_cost_violations": "reduced costs in error",
}


def amount(value: mpq | Fraction, width: int = 24) -> str:
    """An exact decimal if one is short; else a rounded one, after the fraction if that fits."""
    decimal, fraction = decimal_text(value, 20), rational_text(value)
    if mpq(decimal) == mpq(value):
        return decimal
    rounded = f"~{decimal_text(value)}"
    return f"{fraction} ({rounded})" if len(fraction) <= width else rounded


def as_markdown(text: str) -> str:
    """An indented code block, in which no name can turn into markup."""
    return "\n".join(f"    {line}" for line in text.splitlines())


def audit_text(audit: "Audit") -> str:
    """The verdict and its reasons, then both answers and every error."""

    def answer(status: str, objective: Fraction | None) -> str:
        return status if objective is None else f"{status}, objective {amount(objective, 60)}"

    table = {
        "the solver says": answer(audit.claimed_status, audit.claimed_objective),
        "the proven answer": answer(audit.status, audit.objective),
        "distance": audit._distance_text,
        "objective error": audit.objective_error,
        **{title: _worst(getattr(audit, key)) for key, title in _VIOLATIONS.items()},
        "duality gap": audit.dual_gap,
        "basis": {True: "optimal", False: "not optimal", None: None}[audit.basis_optimal],
        "read as": audit.source,
    }
    cells = {k: amount(v) if isinstance(v, Fraction) else v for k, v in table.items()}
    width = max(len(title) for title, text in cells.items() if text)
    return "\n".join(
        [
            f"verdict: {audit.verdict or 'none'}",
            *(f"  {fault.message}" for fault in audit.faults),
            "",
            *(f"{title:{width}}  {text}" for title, text in cells.items() if text),
            *(f"note: {note}" for note in audit.notes),
        ]
    )


def _worst(violations: Mapping[str, Fraction] | None) -> str | None:
    if violations is None:
        return None
    shown = [f"{name!r} by {amount(value)}" for name, value in islice(violations.items(), SHOWN)]
    if len(violations) > SHOWN:
        shown.append(f"and {len(violations) - SHOWN:,} more")
    return ", ".join(shown) or "none"


def audit_json(audit: "Audit") -> dict[str, Any]:
    """The object that `audit --json` prints, without the keys that do not apply."""
    record: dict[str, Any] = {"format": 1, "verdict": audit.verdict}
    for key in (
        *("status", "objective", "claimed_status", "claimed_objective", "objective_error"),
        *(*_VIOLATIONS, "dual_gap", "basis_optimal", "distance", "borderline", "source"),
    ):
        value = getattr(audit, key)
        if isinstance(value, Mapping):
            record[key] = {name: rational_text(size) for name, size in value.items()}
        elif value is not None:
            record[key] = rational_text(value) if isinstance(value, Fraction) else value
    return record | {"faults": [f._asdict() for f in audit.faults], "notes": list(audit.notes)}


def model_text(lp: LP) -> str:
    """The model in typed notation, which `exactlp.parse` reads back, unless it is too long."""
    if lp.m + lp.n + lp.nonzeros > LARGEST_SHOWN:
        return f"({lp.m:,} rows, {lp.n:,} columns and {lp.nonzeros:,} nonzeros: too many to show)\n"
    return "".join(writer.lines(*disguise(lp, writer.fits)))
