"""The checker: all the code that a verdict rests on. It multiplies, adds and compares.

Each vector is put over one positive denominator first, so that sums of long numbers need no gcd.
"""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from gmpy2 import mpq, mpz

from exactlp.arithmetic.rationals import (
    ZERO,
    Bound,
    over_common_denominator,
    short_text,
    sparse_dot,
    to_rational,
)
from exactlp.certificates.kinds import Certificate, Infeasible, Optimal, Unbounded
from exactlp.errors import CertificateError, InputError
from exactlp.model.lp import LP
from exactlp.model.public import Model, unwrap
from exactlp.model.values import by_position


class _Intervals(NamedTuple):
    """The variables, or the rows, with their bounds."""

    kind: str
    names: tuple[str, ...]
    lower: Sequence[Bound]
    upper: Sequence[Bound]


def verify(model: Model, certificate: Certificate) -> None:
    """Return if the certificate proves its claim about the model.

    Otherwise raise `CertificateError`, naming the row or variable that fails.
    """
    check(unwrap(model), certificate)


def check(lp: LP, certificate: Certificate) -> None:
    """`verify`, for a program that is already inside the package."""
    variables = _Intervals("variable", lp.names, lp.lower, lp.upper)
    rows = _Intervals("row", lp.row_names, lp.row_lower, lp.row_upper)
    if isinstance(certificate, Optimal):
        _check_optimal(lp, variables, rows, certificate)
    elif isinstance(certificate, Infeasible):
        _check_infeasible(lp, variables, rows, certificate)
    elif isinstance(certificate, Unbounded):
        _check_unbounded(lp, variables, rows, certificate)
    else:
        raise InputError(f"expected a certificate, not {type(certificate).__name__}")


def _check_optimal(lp: LP, variables: _Intervals, rows: _Intervals, claim: Optimal) -> None:
    """cᵀx = yᵀ(Ax) + dᵀx with d = c − Aᵀy, and the bounds limit every term on the right."""
    objective = to_rational(claim.objective)
    value = _feasible_cost(lp, variables, rows, claim.x, "x") + lp.constant
    if value != objective:
        raise CertificateError(
            f"the objective at x is {short_text(value)}, not {short_text(objective)}"
        )
    y, scale = over_common_denominator(_vector(claim.duals, rows))
    d = [cost * scale - sparse_dot(column, y) for cost, column in zip(lp.c, lp.columns)]
    for name, true, stated in zip(lp.names, d, _vector(claim.reduced_costs, variables)):
        if (true or stated) and true * stated.denominator != stated.numerator * scale:
            raise CertificateError(
                f"variable {name!r}: the duals give a reduced cost of "
                f"{short_text(true / scale)}, not {short_text(stated)}"
            )
    bound = _extreme(rows, y, lp.sign, "dual") + _extreme(variables, d, lp.sign, "reduced cost")
    bound = bound / scale + lp.constant
    if bound != objective:
        raise CertificateError(
            f"the duals bound the objective by {short_text(bound)}, "
            f"which leaves a gap to {short_text(objective)}"
        )


def _check_infeasible(lp: LP, variables: _Intervals, rows: _Intervals, claim: Infeasible) -> None:
    """The rows put a floor under yᵀ(Ax), and the variables' bounds a ceiling over (Aᵀy)ᵀx."""
    y, scale = over_common_denominator(_vector(claim.farkas, rows))
    if claim.crossed is not None:
        if not any(
            name == claim.crossed and lower is not None and upper is not None and lower > upper
            for intervals in (variables, rows)
            for name, lower, upper in zip(intervals.names, intervals.lower, intervals.upper)
        ):
            raise CertificateError(f"{claim.crossed!r} names no variable or row whose bounds cross")
        return
    combined = [sparse_dot(column, y) for column in lp.columns]
    floor = _extreme(rows, y, 1, "multiplier") / scale
    ceiling = _extreme(variables, combined, -1, "coefficient in the combined row") / scale
    if ceiling >= floor:
        raise CertificateError(
            f"the combined row asks for at least {short_text(floor)}, and the variables' bounds "
            f"allow {short_text(ceiling)}: there is no contradiction"
        )


def _check_unbounded(lp: LP, variables: _Intervals, rows: _Intervals, claim: Unbounded) -> None:
    """A ray keeps x feasible if it is feasible itself once every finite bound is moved to zero."""
    _feasible_cost(lp, variables, rows, claim.x, "x")
    rate = _feasible_cost(lp, _cone(variables), _cone(rows), claim.ray, "the ray")
    if lp.sign * rate >= 0:
        raise CertificateError(
            f"the ray changes the objective by {short_text(rate)}, which does not improve it"
        )


def _feasible_cost(
    lp: LP, variables: _Intervals, rows: _Intervals, values: Mapping[str, Any], label: str
) -> mpq:
    """Check that a vector meets every bound and row, and return cᵀ times it."""
    x, scale = over_common_denominator(_vector(values, variables))
    cost, activity = ZERO, [ZERO] * lp.m
    for value, c, column in zip(x, lp.c, lp.columns):
        if value:
            cost += c * value
            for i, a in column.items():
                activity[i] += a * value
    _check_within(variables, x, scale, label)
    _check_within(rows, activity, scale, label)
    return cost / scale


def _check_within(
    intervals: _Intervals, values: Sequence[mpq] | Sequence[mpz], scale: mpz, label: str
) -> None:
    for name, value, lower, upper in zip(intervals.names, values, intervals.lower, intervals.upper):
        if lower is not None and value < lower * scale:
            excess, side = lower - mpq(value) / scale, "below its lower"
        elif upper is not None and value > upper * scale:
            excess, side = mpq(value) / scale - upper, "above its upper"
        else:
            continue
        raise CertificateError(
            f"{intervals.kind} {name!r}: {label} takes it {short_text(excess)} {side} bound"
        )


def _extreme(
    intervals: _Intervals, weights: Sequence[mpq] | Sequence[mpz], sign: int, label: str
) -> mpq:
    """The least (`sign` 1) or greatest (−1) weighted sum of values within the intervals."""
    total = ZERO
    for name, weight, lower, upper in zip(
        intervals.names, weights, intervals.lower, intervals.upper
    ):
        if weight:
            side, bound = ("lower", lower) if (weight > 0) == (sign > 0) else ("upper", upper)
            if bound is None:
                raise CertificateError(
                    f"{intervals.kind} {name!r}: its {label} is "
                    f"{'positive' if weight > 0 else 'negative'}, but it has no {side} bound"
                )
            total += bound * weight
    return total


def _cone(intervals: _Intervals) -> _Intervals:
    return intervals._replace(
        lower=[None if bound is None else ZERO for bound in intervals.lower],
        upper=[None if bound is None else ZERO for bound in intervals.upper],
    )


def _vector(values: Mapping[str, Any], intervals: _Intervals) -> Sequence[mpq]:
    try:
        return by_position(values, intervals.names, intervals.kind)
    except InputError as error:
        raise CertificateError(str(error)) from None
