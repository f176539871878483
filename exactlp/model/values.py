"""A vector as its users see it: fractions by name."""

from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from functools import cached_property
from typing import Any

from gmpy2 import mpq, mpz

from exactlp.arithmetic.rationals import ZERO, Vector, excerpt, short_text, to_fraction, to_rational
from exactlp.arithmetic.scaled import UNSCALED, Scaled, scaled
from exactlp.errors import InputError


class Values(Mapping[str, Fraction]):
    """A read-only map from names to fractions, each reduced only when it is asked for."""

    def __init__(
        self, names: tuple[str, ...], entries: Sequence[mpq], scale: mpz = UNSCALED
    ) -> None:
        self._names = names
        self._scaled = Scaled(tuple(entries), scale)

    @cached_property
    def _numbers(self) -> Vector:
        return self._scaled.reduced()

    @cached_property
    def _by_name(self) -> dict[str, mpq]:
        return dict(zip(self._names, self._numbers, strict=True))

    @cached_property
    def _unreduced(self) -> dict[str, mpq]:
        return dict(zip(self._names, self._scaled.entries, strict=True))

    def __getitem__(self, name: str) -> Fraction:
        return to_fraction(self._unreduced[name] / self._scaled.scale)

    def __iter__(self) -> Iterator[str]:
        return iter(self._names)

    def __len__(self) -> int:
        return len(self._names)

    def __hash__(self) -> int:
        return hash(frozenset(self._by_name.items()))

    def __repr__(self) -> str:
        return "{" + ", ".join(f"{k!r}: {short_text(v)}" for k, v in self._by_name.items()) + "}"


def exact_items(values: Mapping[str, Any]) -> Mapping[str, mpq]:
    """The same map with `mpq` values."""
    if isinstance(values, Values):
        return values._by_name
    return {name: to_rational(value) for name, value in values.items()}


def nonzero_names(values: Mapping[str, Any]) -> list[str]:
    """The names whose values are not zero, found without reducing any."""
    items = values._unreduced if isinstance(values, Values) else exact_items(values)
    return [name for name, value in items.items() if value]


def by_position(values: Mapping[str, Any], names: tuple[str, ...], kind: str) -> Vector:
    """Lay named values out in the order of `names`. A name left out is zero."""
    if isinstance(values, Values) and values._names == names:
        return values._numbers
    items = exact_items(values)
    if unknown := items.keys() - set(names):
        raise InputError(f"the model has no {kind} {excerpt(min(map(str, unknown)))}")
    return tuple(items.get(name, ZERO) for name in names)


def scaled_by_position(values: Mapping[str, Any], names: tuple[str, ...], kind: str) -> Scaled:
    """`by_position`, with long fractions over one denominator."""
    if isinstance(values, Values) and values._scaled.scale > 1 and values._names == names:
        return values._scaled
    return scaled(by_position(values, names, kind))
