"""The checker: all the code that a verdict rests on. It multiplies, adds and compares.

A vector comes as entries over one positive scale, so that sums of long numbers need no gcd.
"""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from gmpy2 import mpq, mpz

from exactlp.arithmetic.rationals import (
    ZERO,
    Bound,
    short_text,
    sparse_dot,
    to_fraction,
    to_rational,
)
from exactlp.arithmetic.scaled import Scaled
from exactlp.certificates.kinds import Certificate, Infeasible, Optimal, Unbounded
from exactlp.errors import CertificateError, InputError
from exactlp.model.lp import LP
from exactlp.model.public import Model, unwrap
from exactlp.model.values import Values, scaled_by_position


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
    if isinstance(certificate, Optimal):
        _check_optimal(lp, certificate)
    elif isinstance(certificate, Infeasible):
        _check_infeasible(lp, certificate)
    elif isinstance(certificate, Unbounded):
        _check_unbounded(lp, certificate)
    else:
        raise InputError(
            f"expected a certificate, such as result.certificate, not {type(certificate).__name__}"
        )


def prove_optimal(lp: LP, x: Scaled, y: Scaled) -> Optimal:
    """The certificate that a point and its duals make, if the point is optimal.

    cᵀx = yᵀ(Ax) + dᵀx with d = c − Aᵀy, and the bounds limit every term on the right.
    """
    variables, rows = _intervals(lp)
    _check_shape(x, variables)
    _check_shape(y, rows)
    objective = _feasible_cost(lp, variables, rows, x, "x") + lp.constant
    d = [(c and c * y.scale) - sparse_dot(column, y.entries) for c, column in zip(lp.c, lp.columns)]
    bound = _extreme(rows, y.entries, lp.sign, "dual")
    bound = (bound + _extreme(variables, d, lp.sign, "reduced cost")) / y.scale + lp.constant
    if bound != objective:
        raise CertificateError(
            f"the duals bound the objective by {short_text(bound)}, "
            f"which leaves a gap to {short_text(objective)}, the objective at x"
        )
    return Optimal(
        to_fraction(objective),
        Values(lp.names, *x),
        Values(lp.row_names, *y),
        Values(lp.names, d, y.scale),
    )


def _check_optimal(lp: LP, claim: Optimal) -> None:
    """The objective and the reduced costs follow from x and y, so they are only compared."""
    variables, rows = _intervals(lp)
    proof = prove_optimal(lp, _vector(claim.x, variables), _vector(claim.duals, rows))
    objective, stated_objective = to_rational(proof.objective), to_rational(claim.objective)
    if objective != stated_objective:
        raise CertificateError(
            f"the objective at x is {short_text(objective)}, not {short_text(stated_objective)}"
        )
    d, scale = _vector(proof.reduced_costs, variables)
    stated, stated_scale = _vector(claim.reduced_costs, variables)
    for name, true, entry in zip(lp.names, d, stated):
        if (true or entry) and true * stated_scale != entry * scale:
            raise CertificateError(
                f"variable {name!r}: the duals give a reduced cost of "
                f"{short_text(true / scale)}, not {short_text(entry / stated_scale)}"
            )


def _check_infeasible(lp: LP, claim: Infeasible) -> None:
    """The rows put a floor under yᵀ(Ax), and the variables' bounds a ceiling over (Aᵀy)ᵀx."""
    variables, rows = _intervals(lp)
    y, scale = _vector(claim.farkas, rows)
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


def _check_unbounded(lp: LP, claim: Unbounded) -> None:
    """A ray keeps x feasible if it is feasible itself once every finite bound is moved to zero."""
    variables, rows = _intervals(lp)
    _feasible_cost(lp, variables, rows, _vector(claim.x, variables), "x")
    ray = _vector(claim.ray, variables)
    rate = _feasible_cost(lp, _cone(variables), _cone(rows), ray, "the ray")
    if lp.sign * rate >= 0:
        raise CertificateError(
            f"the ray changes the objective by {short_text(rate)}, which does not improve it"
        )


def _feasible_cost(
    lp: LP, variables: _Intervals, rows: _Intervals, point: Scaled, label: str
) -> mpq:
    """Check that a vector meets every bound and row, and return cᵀ times it."""
    x, scale = point
    cost, activity = ZERO, [ZERO] * lp.m
    for value, c, column in zip(x, lp.c, lp.columns):
        if value:
            cost += c * value
            for i, a in column.items():
                activity[i] += a * value
    _check_within(variables, x, scale, label)
    _check_within(rows, activity, scale, label)
    return cost / scale


def _check_within(intervals: _Intervals, values: Sequence[mpq], scale: mpz, label: str) -> None:
    for name, value, lower, upper in zip(intervals.names, values, intervals.lower, intervals.upper):
        if lower is not None and value < (lower and lower * scale):
            excess, side = lower - value / scale, "below its lower"
        elif upper is not None and value > (upper and upper * scale):
            excess, side = value / scale - upper, "above its upper"
        else:
            continue
        raise CertificateError(
            f"{intervals.kind} {name!r}: {label} takes it {short_text(excess)} {side} bound"
        )


def _extreme(intervals: _Intervals, weights: Sequence[mpq], sign: int, label: str) -> mpq:
    """The least (`sign` 1) or greatest (−1) weighted sum of values within the intervals."""
    total = ZERO
    for name, weight, lower, upper in zip(
        intervals.names, weights, intervals.lower, intervals.upper
    ):
        if weight:
            side, bound = ("lower", lower) if (weight > ZERO) == (sign > 0) else ("upper", upper)
            if bound is None:
                raise CertificateError(
                    f"{intervals.kind} {name!r}: its {label} is "
                    f"{'positive' if weight > 0 else 'negative'}, but it has no {side} bound"
                )
            if bound:
                total += bound * weight
    return total


def _intervals(lp: LP) -> tuple[_Intervals, _Intervals]:
    variables = _Intervals("variable", lp.names, lp.lower, lp.upper)
    return variables, _Intervals("row", lp.row_names, lp.row_lower, lp.row_upper)


def _cone(intervals: _Intervals) -> _Intervals:
    return intervals._replace(
        lower=[None if bound is None else ZERO for bound in intervals.lower],
        upper=[None if bound is None else ZERO for bound in intervals.upper],
    )


def _vector(values: Mapping[str, Any], intervals: _Intervals) -> Scaled:
    try:
        vector = scaled_by_position(values, intervals.names, intervals.kind)
    except InputError as error:
        raise CertificateError(str(error)) from None
    _check_shape(vector, intervals)
    return vector


def _check_shape(vector: Scaled, intervals: _Intervals) -> None:
    """A method's slip must not pass: a short vector would escape bounds, and a float rounding."""
    kinds = set(map(type, vector.entries))
    if len(vector.entries) != len(intervals.names) or kinds - {mpq} or vector.scale <= 0:
        raise CertificateError(f"a vector does not give each {intervals.kind} a rational value")
