"""What the model writers share: the spelling of numbers, and rows that a format cannot state."""

from collections.abc import Callable
from dataclasses import replace
from itertools import chain

from gmpy2 import mpq, mpz, remove

from exactlp.arithmetic.rationals import ONE, ZERO
from exactlp.formats.draft import RANGE_PREFIX
from exactlp.formats.numerals import HUGE
from exactlp.model.lp import LP, fresh_name

_MOST_ZEROS = 9
_LARGEST_EXPONENT = 400  # past this no other program reads the number anyway


def numeral(value: mpq, exponents: bool = True) -> str:
    """An exact decimal where there is one, since other programs read only those; else `p/q`."""
    odd, twos = remove(value.denominator, 2)
    rest, fives = remove(odd, 5)
    if rest != 1 or not value:
        return str(value)
    places = max(twos, fives)
    whole = abs(value.numerator) * mpz(10) ** places // value.denominator
    sign, digits = "-" if value < 0 else "", str(whole)
    significant, exponent = digits.rstrip("0"), len(digits) - 1 - places
    zeros = -exponent if places else len(digits) - len(significant)
    if exponents and zeros > _MOST_ZEROS and abs(exponent) <= _LARGEST_EXPONENT:
        return f"{sign}{significant[0]}.{significant[1:]}".rstrip(".") + f"e{exponent:+d}"
    digits = digits.rjust(places + 1, "0")
    return f"{sign}{digits[:-places]}.{digits[-places:]}" if places else sign + digits


def needs_fractions(lp: LP) -> bool:
    """Whether any of the program's numbers has no finite decimal."""
    vectors = (lp.constant,), lp.c, lp.lower, lp.upper, lp.row_lower, lp.row_upper
    numbers = chain(*vectors, chain.from_iterable(column.values() for column in lp.columns))
    denominators = {value.denominator for value in numbers if value}
    return any(remove(remove(denominator, 2)[0], 5)[0] != 1 for denominator in denominators)


def bound_numeral(value: mpq) -> str:
    """A bound or right side. A huge one gets no exponent, which would make it infinite."""
    return numeral(value, exponents=abs(value) < HUGE)


def with_slacks(lp: LP, needs_one: Callable[[mpq | None, mpq | None], bool]) -> LP:
    """Make some rows equations with a bounded slack, as GLPK does. Reading folds them back."""
    rows = [i for i in range(lp.m) if needs_one(lp.row_lower[i], lp.row_upper[i])]
    chosen = set(rows)
    return replace(
        lp,
        c=lp.c + (ZERO,) * len(rows),
        columns=lp.columns + tuple({i: -ONE} for i in rows),
        lower=lp.lower + tuple(lp.row_lower[i] for i in rows),
        upper=lp.upper + tuple(lp.row_upper[i] for i in rows),
        names=lp.names + tuple(f"{RANGE_PREFIX}{i + 1}" for i in rows),
        row_lower=tuple(ZERO if i in chosen else side for i, side in enumerate(lp.row_lower)),
        row_upper=tuple(ZERO if i in chosen else side for i, side in enumerate(lp.row_upper)),
    )


def objective_name(lp: LP, fits: Callable[[str], object]) -> str:
    """A name for the objective that no row has."""
    return fresh_name(lp.objective_name if fits(lp.objective_name) else "obj", set(lp.row_names))


def title(lp: LP) -> str:
    """The model's name, safe to put on one line."""
    return " ".join("".join(c if c.isprintable() else " " for c in lp.name[:200]).split())
