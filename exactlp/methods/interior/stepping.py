"""A method's sequence of points: each is computed, rounded, and certified as rounded."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from functools import cached_property, partial

from exactlp.arithmetic.rationals import bit_length
from exactlp.errors import CertificateError, LimitError
from exactlp.methods.interior.guarantees import require, require_interior
from exactlp.methods.interior.method import Halt, Method
from exactlp.methods.interior.rounding import PrimalRounding
from exactlp.methods.interior.suggestions import suggest_projection
from exactlp.methods.records import Record

FIRST_BITS = 32
"""The significant bits that rounding keeps, until a guarantee needs more."""
SHORT_BITS = 256
"""How much longer than the start an iterate may be, before `auto` begins to round."""
SUGGESTIONS = 3


def bits_of(record: Record) -> int:
    """The longest numerator or denominator in x, y and s."""
    return bit_length((*record.x, *(record.y or ()), *(record.s or ())))


class Stepper:
    """Iterate over this for the start and then each certified step, until `Halt` is raised."""

    def __init__(self, method: Method, first: Record) -> None:
        self._method = method
        self._settings = method.task.settings
        self._rounding = self._settings.rounding == "bounded"
        self._bits = FIRST_BITS
        require_interior(method.form, Record((), ""), first)
        self._first = first
        self._short = bits_of(self._first) + SHORT_BITS

    def __iter__(self) -> Iterator[Record]:
        run, record = self._method.task.run, self._first
        while True:
            run.peak_bits = max(run.peak_bits, bits_of(record))
            yield record
            run.tick()
            record = self._next(record)
            self._check_budget(record)
            run.iterations += 1

    def _next(self, before: Record) -> Record:
        method, tick = self._method, self._method.task.run.tick
        # A trace shows its intermediate values, so it takes no suggested digits.
        bits = self._bits
        for _ in range(SUGGESTIONS if self._rounding and not self._settings.tracing else 0):
            with suppress(Halt, CertificateError, ZeroDivisionError):
                suggest = partial(suggest_projection, bits=self._bits, tick=tick)
                return self._rounded(before, method.step(before, suggest))
            self._bits *= 2
            tick()
        self._bits = bits
        after = method.step(before, method.project)
        self._rounding |= self._settings.rounding == "auto" and bits_of(after) > self._short
        while self._rounding:
            with suppress(CertificateError):
                return self._rounded(before, after)
            self._certified(before, after)  # if this fails too, more bits cannot help
            self._bits *= 2
            tick()
        return self._certified(before, after)

    def _rounded(self, before: Record, after: Record) -> Record:
        short = after
        if after.x is not before.x:
            short = replace(short, x=self._round_primal(after.x, self._bits))
            # A point that had to move far was not on the method's direction.
            near = all(256 * abs(new - old) <= old for new, old in zip(short.x, after.x))
            require(near, "rounding moves the point only a little")
        if after.y is not before.y:
            short = self._method.round_dual(before, short, self._bits)
        moved = (short.x, short.y) != (after.x, after.y)
        return self._certified(before, replace(short, rounded=moved))

    def _certified(self, before: Record, after: Record) -> Record:
        require_interior(self._method.form, before, after)
        return self._method.certify(before, after)

    @cached_property
    def _round_primal(self) -> PrimalRounding:
        return PrimalRounding(self._method.form, self._method.task.run.tick)

    def _check_budget(self, record: Record) -> None:
        budget, bits = self._settings.max_bits, bits_of(record)
        if budget is not None and bits > budget:
            advice = (
                ""
                if self._rounding or record.rounded
                else "round the iterates (--rounding bounded), or "
            )
            raise LimitError(
                f"the next point needs numbers of {bits:,} bits, beyond the budget of "
                f"{budget:,}: {advice}raise the budget (--max-bits)"
            )
