"""The steps that a proof may take. Each is decided exactly, or raises `ProofError`.

A region maps each symbol to its (low, high) ends. An end may depend on symbols that come later in
the map, and the high one may be `oo`. Signs are established inside the region, and so hold on its
boundary too wherever the expression is continuous.
"""

from functools import cache

from flint import arb
from sympy import (
    Add,
    Dummy,
    Mul,
    Poly,
    S,
    cancel,
    diff,
    expand_log,
    factor,
    factor_list,
    fraction,
    log,
    oo,
    sign,
    simplify,
    together,
)

THEOREMS = {}


class ProofError(Exception):
    """A step of a proof could not be established."""


def theorem(prove):
    """Register a proof. Its arguments are the constants that it claims."""
    THEOREMS[f"{prove.__module__.removeprefix('proofs.')}.{prove.__name__}"] = proved = cache(prove)
    return proved


def identity(left, right):
    """left = right, whatever values the symbols take within their assumptions."""
    difference = S(left - right).replace(log, lambda argument: log(factor(argument)))
    if simplify(expand_log(difference)) != 0:
        raise ProofError(f"{left} is not {right}")


def at_least(left, right, region=None):
    """left ≥ right throughout the region, for a difference that is a rational function."""
    difference = S(left - right)
    for symbol, (low, high) in (region or {}).items():
        t = Dummy("t", positive=True)  # as t runs over (0, ∞), the symbol runs over its range
        difference = difference.subs(symbol, low + t if high == oo else (low + high * t) / (1 + t))
    if not all(symbol.is_positive for symbol in difference.free_symbols):
        raise ProofError(f"{left} ≥ {right} has a symbol with no range")
    top, bottom = fraction(cancel(together(difference)))
    if _sign(top, squares=True) * _sign(bottom, squares=False) < 0:
        raise ProofError(f"{left} ≥ {right} is false")


def _sign(polynomial, *, squares):
    """The one sign of a polynomial in positive symbols. With `squares`, it may touch zero."""
    constant, factors = factor_list(polynomial)
    if not constant.is_Rational:
        raise ProofError(f"{polynomial} is not a rational polynomial")
    result = sign(constant)
    for base, power in factors:
        if squares and power % 2 == 0:
            continue
        base = Poly(base)
        if not all(generator.is_Symbol for generator in base.gens):
            raise ProofError(f"{polynomial} is not a rational polynomial")
        one_sign = len({sign(coefficient) for coefficient in base.coeffs()}) == 1
        if not (one_sign or (base.is_univariate and base.count_roots(0) == 0)):  # Sturm's theorem
            raise ProofError(f"the sign of {base.as_expr()} is not constant")
        result *= sign(base.LC()) ** power
    return result


def least_at_zero(function, x, region):
    """function ≥ 0 on a range of x around 0: it is 0 there, and its slope has the sign of x."""
    identity(function.subs(x, 0), 0)
    at_least(diff(function, x) / x, 0, region)


def below(left, right):
    """left < right, for constants made of rationals and logarithms, by Arb's enclosures."""
    if not _enclose(S(right - left)) > 0:
        raise ProofError(f"{left} < {right} is not established")


def _enclose(constant):
    if constant.is_Rational:
        return arb(constant.p) / constant.q
    parts = [_enclose(part) for part in constant.args]
    if isinstance(constant, Add):
        return sum(parts)
    if isinstance(constant, Mul):
        return parts[0] * _enclose(Mul(*constant.args[1:]))
    if isinstance(constant, log):
        return parts[0].log()
    raise ProofError(f"cannot enclose {constant}")


def summed(term, t, *moments):
    """Σⱼ term(tⱼ) for a polynomial term, given the moments Σ1, Σtⱼ, Σtⱼ², ..."""
    coefficients = Poly(term, t).all_coeffs()[::-1]
    if len(coefficients) > len(moments):
        raise ProofError(f"the sum of {term} needs more moments")
    return sum(coefficient * moment for coefficient, moment in zip(coefficients, moments))
