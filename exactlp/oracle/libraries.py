"""Solvers that are Python libraries. Each adapter is a function from a model to its answer."""

import warnings
from collections.abc import Callable
from itertools import accumulate
from typing import Any, TypeAlias

from exactlp.arithmetic.rationals import ZERO, Bound, to_float, to_fraction
from exactlp.errors import InputError
from exactlp.model.public import Model, unwrap
from exactlp.oracle.linprog_form import arguments, sides
from exactlp.oracle.objects import read_answer

Solver: TypeAlias = Callable[[Model], Any]
"""Takes a model, and returns anything that `audit` reads."""

_DENSE_METHODS = ("simplex", "revised simplex", "interior-point")


def scipy_solver(method: str = "highs", **options: Any) -> Solver:
    """SciPy's `linprog` with a `method`; the keywords are its `options`."""
    try:
        from scipy.optimize import linprog
    except ImportError:
        raise InputError("SciPy is not installed: install exactlp[testing]") from None

    method = "revised simplex" if method.lower() == "revised-simplex" else method.lower()
    if method not in ("highs", "highs-ds", "highs-ipm", *_DENSE_METHODS):
        raise InputError(f"SciPy's linprog has no method {method!r}")

    def solver(model: Model) -> Any:
        lp = unwrap(model)
        keywords = arguments(lp, sparse=method not in _DENSE_METHODS)
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", DeprecationWarning)
            warnings.filterwarnings("ignore", "(?!Un(recognized|known) .*option)")
            result = linprog(**keywords, method=method, options=options)
        return read_answer(result, lp, our_order=True)

    return solver


def highspy_solver(**options: Any) -> Solver:
    """HiGHS through highspy; the keywords are its options, such as `presolve="off"`."""
    import highspy

    def configured() -> Any:
        highs: Any = highspy.Highs()  # type: ignore[no-untyped-call]
        for name, value in {"output_flag": False, **options}.items():
            if highs.setOptionValue(name, value) == highspy.HighsStatus.kError:
                raise InputError(f"HiGHS refuses the option {name}={value!r}")
        return highs

    def doubles(bounds: tuple[Bound, ...], side: int) -> list[float]:
        return [side * highspy.kHighsInf if b is None else to_float(b) for b in bounds]

    def solver(model: Model) -> Any:
        lp, given = unwrap(model), highspy.HighsLp()
        given.num_col_, given.num_row_ = lp.n, lp.m
        given.sense_, given.offset_ = highspy.ObjSense(lp.sign), to_float(lp.constant)
        given.col_cost_ = doubles(lp.c, 1)
        given.col_lower_, given.col_upper_ = doubles(lp.lower, -1), doubles(lp.upper, 1)
        given.row_lower_, given.row_upper_ = doubles(lp.row_lower, -1), doubles(lp.row_upper, 1)
        given.a_matrix_.start_ = [0, *accumulate(map(len, lp.columns))]
        given.a_matrix_.index_ = [i for column in lp.columns for i in column]
        given.a_matrix_.value_ = [to_float(a) for column in lp.columns for a in column.values()]
        highs = configured()
        if highs.passModel(given) == highspy.HighsStatus.kError:
            return {"status": "model error"}
        highs.run()
        return highs

    configured()
    return solver


def sympy_solver() -> Solver:
    """SymPy's `linprog`, which is given the exact fractions."""
    from sympy.solvers.simplex import InfeasibleLPError, UnboundedLPError, linprog

    def solver(model: Model) -> Any:
        lp, blocks = unwrap(model), list[Any]()
        for block in sides(lp):
            A = [
                [to_fraction(s.sign * lp.rows[s.row].get(j, ZERO)) for j in range(lp.n)]
                for s in block
            ]
            blocks += [A or None, [to_fraction(s.bound) for s in block] or None]
        if blocks[0] is None:  # SymPy needs an inequality, so it gets 0 ≤ 0
            blocks[:2] = [[0] * lp.n], [0]
        bounds = [(v.lower, v.upper) for v in model.variables]
        plain = all(lower == 0 and upper is None for lower, upper in bounds)
        try:
            fun, x = linprog(
                [lp.sign * v.cost for v in model.variables], *blocks, None if plain else bounds
            )
        except InfeasibleLPError:
            return "infeasible"
        except UnboundedLPError:
            return "unbounded"
        return {"status": "optimal", "objective": lp.sign * fun + model.constant, "x": x}

    return solver
