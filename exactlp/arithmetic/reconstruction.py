"""Rationals from their leading binary digits, by continued fractions."""

from collections.abc import Sequence

from gmpy2 import isqrt, mpz

MARGIN = 2**24
"""How much closer than chance a fraction must be to be taken. A wrong one is caught later."""


def denominator_near(approximation: mpz, bits: int, error: int) -> mpz | None:
    """The small denominator of a fraction within error / 2^bits of approximation / 2^bits."""
    one = mpz(1) << bits
    largest = isqrt(one // (error * MARGIN))
    # Euclid's algorithm, in which remainder = |q · approximation − p · one| for a convergent p/q.
    previous, remainder = one, approximation % one
    q_previous, q = mpz(0), mpz(1)
    threshold = largest * error
    while remainder > threshold:
        quotient, rest = divmod(previous, remainder)
        previous, remainder = remainder, rest
        q_previous, q = q, q_previous + quotient * q
    return q if q <= largest and remainder <= q * error else None


def share_denominator(
    approximations: Sequence[mpz], bits: int, error: int, denominator: mpz
) -> tuple[list[mpz], mpz] | None:
    """Numerators over one denominator, a multiple of the given one, for all the approximations.

    Once the denominator is complete, each further number costs one multiplication.
    """
    half = mpz(1) << bits - 1
    found = []
    for approximation in approximations:
        scaled = approximation * denominator
        numerator = scaled + half >> bits
        if abs(scaled - (numerator << bits)) > error * denominator:
            factor = denominator_near(scaled, bits, error * denominator)
            if factor is None:
                return None
            denominator *= factor
            numerator = scaled * factor + half >> bits
        found.append((numerator, denominator))
    return [p if q is denominator else p * (denominator // q) for p, q in found], denominator
