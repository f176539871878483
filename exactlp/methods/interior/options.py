"""Reading the options of the interior methods."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from gmpy2 import mpq

from exactlp.arithmetic.rationals import (
    ONE,
    ZERO,
    Vector,
    excerpt,
    short_text,
    sparse_dot,
    to_rational,
)
from exactlp.errors import InputError
from exactlp.model.arrays import read_vector
from exactlp.model.forms import Reformulation
from exactlp.model.lp import LP
from exactlp.model.values import by_position

DEFAULT_MAX_BITS = 100_000

_ROOT = re.compile(r"(.*?)([*/]?)(?:sqrt|√)(?:\(([^()]+)\)|([0-9.]+))(?:/(.+))?")


@dataclass(frozen=True)
class Settings:
    """The options that the methods share."""

    tracing: bool
    long: bool = True
    rounding: str = "bounded"
    max_bits: int | None = None
    epsilon: mpq | None = None

    @property
    def eager(self) -> bool:
        """Whether to try for a vertex before the method's stopping rule is met."""
        return self.long and self.epsilon is None


def read_settings(
    tracing: bool, schedule: Any, rounding: Any, max_bits: Any, epsilon: Any = None
) -> Settings:
    """Check the shared options."""
    choose("schedule", schedule, "textbook", "long")
    choose("rounding", rounding, "auto", "bounded", "none")
    if max_bits is None:
        max_bits = DEFAULT_MAX_BITS if tracing or rounding == "none" else None
    elif not hasattr(max_bits, "__index__") or max_bits < 1:
        raise InputError(f"max_bits must be a whole number from 1 up, not {max_bits!r}")
    if epsilon is not None and (epsilon := read_number("epsilon", epsilon)) <= 0:
        raise InputError(f"epsilon must be positive, but it is {short_text(epsilon)}")
    return Settings(tracing, schedule == "long", rounding, max_bits, epsilon)


def choose(name: str, value: Any, *choices: str) -> None:
    """Refuse a value that is none of the choices."""
    if not isinstance(value, str) or value not in choices:
        raise InputError(f"{name} must be one of {', '.join(choices)}, not {excerpt(str(value))}")


def read_number(name: str, value: Any) -> mpq:
    """A rational option."""
    try:
        return to_rational(value)
    except InputError as error:
        raise InputError(f"{name}: {error}") from None


def read_square(name: str, value: Any) -> mpq:
    """The square of a positive option that may hold one root, such as 1/sqrt(6) or 2√3/5."""
    text = str(value).replace(" ", "").lower()
    if match := _ROOT.fullmatch(text):
        front, operator, bracketed, bare, divisor = match.groups("")
        factor = read_number(name, {"": 1, "-": -1}.get(front, front))
        radicand, below = read_number(name, bracketed or bare), read_number(name, divisor or 1)
        if not below or (operator == "/" and not radicand):
            raise InputError(f"{name}: {excerpt(str(value))} divides by zero")
        factor, radicand = factor / below, 1 / radicand if operator == "/" else radicand
    elif any(mark in text for mark in ("sqrt", "√", "**", "^")):
        raise InputError(
            f"{name}: cannot read {excerpt(str(value))}; write a root as 1/sqrt(6) or 2*sqrt(3)/5"
        )
    else:
        factor, radicand = read_number(name, value), ONE
    if factor <= 0 or radicand <= 0:
        raise InputError(f"{name} must be positive, but it is {excerpt(str(value))}")
    return factor**2 * radicand


def read_point(values: Any, label: str, names: tuple[str, ...], kind: str) -> Vector:
    """Numbers given by name, in order, or as text with commas."""
    if isinstance(values, Mapping):
        return by_position(values, names, kind)
    if isinstance(values, str):
        values = values.strip().strip("()[]").replace(",", " ").split()
    return tuple(read_vector(values, label, "decimal"))


def read_start(start: Any, standard: Reformulation) -> Vector | None:
    """A strictly interior point, given in the model's variables or in the standard form's."""
    if start is None:
        return None
    model, form = standard.original, standard.lp
    own = not isinstance(start, Mapping) or start.keys() <= set(model.names)
    x = read_point(start, "start", model.names if own else form.names, "variable")
    if len(x) == model.n:
        x = _with_slacks(x, standard)
    elif len(x) != form.n:
        longer = f", or {form.n} with the slacks" if form.n != model.n else ""
        raise InputError(f"the start needs {model.n} values{longer}, but it has {len(x)}")
    for name, row, side in zip(form.row_names, form.rows, standard.b):
        if miss := abs(sparse_dot(row, x) - side):
            raise InputError(
                f"the start is infeasible: it misses row {name!r} by {short_text(miss)}"
            )
    if x and (least := min(x)) <= 0:
        fault = "infeasible" if least else "on the boundary"
        raise InputError(
            f"the start is {fault}: {_describe(x.index(least), model, form)} is "
            f"{short_text(least)}, and an interior point needs it positive"
        )
    return x


def _with_slacks(point: Vector, standard: Reformulation) -> Vector:
    known: dict[int, mpq] = {}
    for value, offset, terms in zip(point, standard.offsets, standard.variables):
        for k, sign in terms.items():
            part = sign * (value - offset)
            known[k] = part if len(terms) == 1 else max(part, ZERO) + 1  # a free one has two parts
    for row, side in zip(standard.lp.rows, standard.b):
        for slack in row.keys() - known.keys():  # each row brings in one at most
            rest = sum(a * known[k] for k, a in row.items() if k != slack)
            known[slack] = (side - rest) / row[slack]
    return tuple(known.get(k, ONE) for k in range(standard.lp.n))


def _describe(j: int, model: LP, form: LP) -> str:
    if j < model.n:
        return f"the distance of {model.names[j]!r} from its bound"
    rows = [form.row_names[i] for i in form.columns[j]]
    return f"{form.names[j]!r}" + (f", in row {rows[0]!r}," if rows else "")
