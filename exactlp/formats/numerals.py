"""The numbers of one file: each spelling is parsed once, and all share one budget of digits."""

from gmpy2 import mpq

from exactlp.arithmetic.rationals import parse_rational
from exactlp.errors import InputError

MAX_GROWTH = 20_000_000
"""How many more digits a file's long numbers may have than the file has characters."""
HUGE = mpq(10**20)

_LONG_BITS = 1500  # past every double
_SHORT = 24
_EXPONENT_MARKS = frozenset("eEdD")


class Numerals(dict[str, mpq]):
    """Look a numeral up to read it. A short text such as `1e9999` can stand for a long number,
    so long numbers are counted at every use, and never kept."""

    def __init__(self, text_length: int) -> None:
        self._digits_left = MAX_GROWTH + 4 * text_length

    def __missing__(self, text: str) -> mpq:
        digits = text.removeprefix("-").replace(".", "", 1)
        if digits.isdigit() and len(digits) < _SHORT and digits.isascii():
            value = self[text] = mpq(text.replace("-.", "-0."))
            return value
        before = self._digits_left
        value = self.count(parse_rational(text))
        if self._digits_left == before:
            self[text] = value
        return value

    def count(self, value: mpq) -> mpq:
        """Charge a number that was read or computed to the budget, and pass it on."""
        bits = value.numerator.bit_length() + value.denominator.bit_length()
        if bits > _LONG_BITS:
            self._digits_left -= bits * 3 // 10
            if self._digits_left < 0:
                raise InputError(
                    f"exponents and products make the numbers longer than the limit of "
                    f"{MAX_GROWTH:,} digits in all"
                )
        return value


def means_infinity(text: str, value: mpq) -> bool:
    """Whether a numeral is a floating-point solver's way to write an infinite bound."""
    return not _EXPONENT_MARKS.isdisjoint(text) and "/" not in text and abs(value) >= HUGE
