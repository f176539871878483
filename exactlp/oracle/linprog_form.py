"""A model as the arguments of SciPy's `linprog`, and its result as an answer to the model."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from gmpy2 import mpq

from exactlp.arithmetic.rationals import ZERO, Floats, sparse_dot, to_float
from exactlp.errors import InputError
from exactlp.formats.solutions.answer import Answer, Claim, claim_in
from exactlp.formats.solutions.fields import finite, vector
from exactlp.model.arrays import as_list
from exactlp.model.lp import LP
from exactlp.oracle.measures import with_reduced_costs
from exactlp.oracle.tolerances import Tolerance

SOURCE = "a SciPy result"
_CLAIMS: dict[Any, Claim] = {0: "optimal", 1: "limit", 2: "infeasible", 3: "unbounded", 4: "error"}


class Side(NamedTuple):
    """One of `linprog`'s rows: a row of the model times a sign, and its right side."""

    row: int
    sign: int
    bound: mpq


def sides(lp: LP) -> tuple[list[Side], list[Side]]:
    """The inequalities and the equations in the model's order, with a ranged row's upper first."""
    inequalities, equations = [], []
    for i, (lo, hi) in enumerate(zip(lp.row_lower, lp.row_upper)):
        if lo is not None and lo == hi:
            equations.append(Side(i, 1, lo))
        else:
            inequalities += [Side(i, s, s * b) for s, b in ((1, hi), (-1, lo)) if b is not None]
    return inequalities, equations


def arguments(lp: LP, sparse: bool = False) -> dict[str, Any]:
    """The keywords of `linprog`, as doubles. A block without rows is None."""
    import numpy as np

    keywords: dict[str, Any] = {"c": np.array([to_float(lp.sign * cost) for cost in lp.c])}
    for kind, block in zip(("ub", "eq"), sides(lp)):
        cells = [(i, j, s.sign * a) for i, s in enumerate(block) for j, a in lp.rows[s.row].items()]
        places = tuple(np.array([cell[axis] for cell in cells], int) for axis in (0, 1))
        values = [to_float(cell[2]) for cell in cells]
        if sparse:
            from scipy.sparse import csr_array

            A = csr_array((values, places), (len(block), lp.n))
        else:
            A = np.zeros((len(block), lp.n))
            A[places] = values
        keywords[f"A_{kind}"] = A if block else None
        keywords[f"b_{kind}"] = np.array([to_float(s.bound) for s in block]) if block else None
    keywords["bounds"] = [
        tuple(None if b is None else to_float(b) for b in pair) for pair in zip(lp.lower, lp.upper)
    ]
    return keywords


def field(result: Any, *path: str) -> Any:
    """A nested key or attribute, or None."""
    for name in path:
        result = result.get(name) if isinstance(result, Mapping) else getattr(result, name, None)
    return result


def read_result(result: Any, lp: LP, floats: Floats, our_order: bool = False) -> Answer:
    """A result's answer. `linprog` minimises and has no constant, so both are put back.

    With `our_order` it is the result of a call with `arguments`, and is held to SciPy's contract.
    """
    status, message = field(result, "status"), str(field(result, "message") or "")
    if status is None:
        success = field(result, "success")
        status = 0 if success is None or success else 4
    claim = claim_in(status) if isinstance(status, str) else _CLAIMS.get(status, "unknown")
    # SciPy has no code for HiGHS's "infeasible or unbounded", and gives a refused model code 2.
    if claim != "optimal" and claim_in(message) == "infeasible-or-unbounded":
        claim = "infeasible-or-unbounded"
    elif claim != "optimal" and "model error" in message.lower():
        claim = "error"
    success = field(result, "success")
    if our_order and success is not None and bool(success) != (claim == "optimal"):
        raise InputError(f"the result's success is {success}, but its status is {status}")
    if claim != "optimal":
        return Answer(SOURCE, claim, message)
    x, fun = vector(field(result, "x"), lp.names, "x", "variable", floats), field(result, "fun")
    if x is None and (fun is None or our_order):
        raise InputError("the result claims an optimum, but has no x")
    objective = None if fun is None else lp.sign * finite(fun, "fun", floats) + lp.constant
    answer = Answer(SOURCE, "optimal", message, objective, x)

    def numbers(*path: str) -> list[mpq] | None:
        items = as_list(field(result, *path))
        return None if items is None else [finite(v, ".".join(path), floats) for v in items]

    ub, eq, lower, upper = (numbers(k, "marginals") for k in ("ineqlin", "eqlin", "lower", "upper"))
    if ub is None and eq is None:
        return answer
    marginals = [*(ub or ()), *(eq or ())]
    d = None
    if lower is not None and upper is not None and len(lower) == len(upper) == lp.n:
        # A marginal of the wrong sign is on the wrong bound, unless the two bounds are one.
        d = [
            lp.sign * (a + b if lo is not None and lo == hi else max(a, ZERO) + min(b, ZERO))
            for a, b, lo, hi in zip(lower, upper, lp.lower, lp.upper)
        ]
    inequalities, equations = sides(lp)
    if (len(ub or ()), len(eq or ())) != (len(inequalities), len(equations)):
        if our_order:
            raise InputError("the result has not one marginal for each row")
        orders = []
    elif our_order:
        orders = [inequalities]
    else:
        orders = list(_orders(lp, inequalities, x, numbers("ineqlin", "residual")))
    candidates = [_duals(lp, order + equations, marginals) for order in orders]
    if not candidates:
        note = "the duals are not judged, since the result's rows are not in the model's order"
        return replace(answer, notes=(note,))

    def misfit(y: Sequence[mpq]) -> mpq:
        return sum((abs(a - b) for a, b in zip(d or (), with_reduced_costs(lp, y))), ZERO)

    y = min(candidates, key=misfit)
    # Tight rows all have the residual zero, so nothing in a result shows their order.
    in_doubt = not our_order and len(marginals) > 1 and not Tolerance().allows(misfit(y))
    notes = ("the rows of A_ub and A_eq are taken to be in the model's order",) if in_doubt else ()
    return replace(answer, duals=y, reduced_costs=d, notes=notes)


def _orders(
    lp: LP, ours: list[Side], x: Sequence[mpq] | None, residuals: Sequence[mpq] | None
) -> Iterator[list[Side]]:
    """The ways in which people stack A_ub, of those that give the result's own residuals."""
    for order in (
        ours,
        sorted(ours, key=lambda side: (side.row, side.sign)),
        sorted(ours, key=lambda side: -side.sign),
        sorted(ours, key=lambda side: side.sign),
    ):
        if x is None or all(
            Tolerance().allows_relative(abs(b - sign * sparse_dot(lp.rows[i], x) - residual), b)
            for (i, sign, b), residual in zip(order, residuals or ())
        ):
            yield order


def _duals(lp: LP, rows: Sequence[Side], marginals: Sequence[mpq]) -> list[mpq]:
    y = [ZERO] * lp.m
    for side, marginal in zip(rows, marginals):
        y[side.row] += lp.sign * side.sign * marginal
    return y
