"""Bases suggested by HiGHS. It is given arrays of doubles, and nothing it says is believed."""

import math
import threading
from collections.abc import Iterable
from contextlib import suppress
from itertools import chain
from typing import Any, NamedTuple

import highspy
import numpy as np
from gmpy2 import mpq
from numpy.typing import NDArray

from exactlp.arithmetic.floating import load_highs, set_basis
from exactlp.arithmetic.rationals import ZERO, Bound, magnitude, to_float
from exactlp.arithmetic.sparse import Unreliable
from exactlp.methods.run import Run
from exactlp.methods.simplex.basis import Basis
from exactlp.methods.simplex.state import State
from exactlp.model.lp import LP

Status = highspy.HighsModelStatus
Place = highspy.HighsBasisStatus

OPTIONS = {
    "threads": 1,
    "primal_feasibility_tolerance": 1e-9,
    "dual_feasibility_tolerance": 1e-9,
}
LARGEST_COST = 1e9


class Suggestion(NamedTuple):
    """A basis, and what HiGHS made of it."""

    basis: Basis
    blocked: tuple[int, bool] | None = None
    """A basic variable that cannot reach its bounds, and whether it would have to rise."""
    unbounded: bool = False


class FloatingLP:
    """A program rounded to doubles. Whatever goes wrong with it raises `Unreliable`."""

    def __init__(self, lp: LP, run: Run) -> None:
        self._lp, self._run = lp, run
        lengths = np.fromiter(map(len, lp.columns), np.int32, lp.n)
        self._starts = np.concatenate(([0], np.cumsum(lengths)))
        self._rows = np.fromiter(chain.from_iterable(lp.columns), np.int32, lp.nonzeros)
        self._values = _doubles(chain.from_iterable(entries.values() for entries in lp.columns))

    def solve(self) -> Suggestion:
        """The basis at which HiGHS stops."""
        lp = self._lp
        highs = load_highs(
            (self._starts[:-1], self._rows, self._values),
            False,
            lp.sign * _doubles(lp.c),
            (_bounds(lp.lower, -math.inf), _bounds(lp.upper, math.inf)),
            (_bounds(lp.row_lower, -math.inf), _bounds(lp.row_upper, math.inf)),
        )
        self._run.stage = "finding a basis in floating point"
        self._optimise(highs)
        if not highs.getBasis().valid:  # presolve gives its verdicts without one
            highs.setOptionValue("presolve", "off")
            self._optimise(highs)
        return self._suggestion(highs)

    def refine(self, state: State) -> Suggestion:
        """Move the origin to the exact basic solution, magnify its errors to 1, and solve again.

        The rows' values become columns, since their reduced costs are now costs.
        """
        n, m = self._lp.n, self._lp.m
        zoom = _magnification(state.violations().values())
        cost_zoom = _magnification(state.d[k] for k in state.improving())

        def room(bounds: Iterable[Bound], infinity: float) -> NDArray[np.float64]:
            moved = (None if b is None else (b - z) * zoom for b, z in zip(bounds, state.z))
            return _bounds(moved, infinity)

        costs = _bounds((state.d.get(k, ZERO) * cost_zoom for k in range(n + m)), 0.0)
        matrix = (
            np.concatenate((self._starts[:-1], self._starts[-1] + np.arange(m))),
            np.concatenate((self._rows, np.arange(m))),
            np.concatenate((self._values, np.full(m, -1.0))),
        )
        bounds = room(state.lower, -math.inf), room(state.upper, math.inf)
        costs = np.clip(costs, -LARGEST_COST, LARGEST_COST)
        highs = load_highs(matrix, False, costs, bounds, (np.zeros(m), np.zeros(m)))
        basic, at_upper = state.basis()
        places = [
            Place.kBasic if k in basic else Place.kUpper if k in at_upper else Place.kLower
            for k in range(n + m)
        ]
        set_basis(highs, places, [Place.kLower] * m)
        self._run.stage = "refining the basis in floating point"
        self._optimise(highs)
        return self._suggestion(highs)

    def _optimise(self, highs: Any) -> None:
        """Run HiGHS on a thread of its own, so that this one can be stopped at any moment."""
        for name, value in OPTIONS.items():
            highs.setOptionValue(name, value)
        highs.setCallback(_interrupt, None)
        worker = threading.Thread(target=_run_quietly, args=(highs,))
        try:
            worker.start()
            while worker.is_alive():
                worker.join(0.05)
                self._run.tick()
        except BaseException:
            # Only now is the callback switched on: it would slow every iteration down.
            highs.startCallback(highspy.cb.HighsCallbackType.kCallbackSimplexInterrupt)
            highs.setOptionValue("time_limit", 0.0)
            raise

    def _suggestion(self, highs: Any) -> Suggestion:
        lp, status = self._lp, highs.getModelStatus()
        basis = highs.getBasis()
        if not basis.valid:
            raise Unreliable
        places = np.fromiter(chain(basis.col_status, basis.row_status), np.int8)
        is_basic = places == int(Place.kBasic)
        own = lp.n + lp.m
        if len(places) > own:  # after `refine`, a row and its column are the same variable
            is_basic[lp.n : own] |= is_basic[own:]
        basic = np.flatnonzero(is_basic[:own])
        at_upper = np.flatnonzero((places[:own] == int(Place.kUpper)) & ~is_basic[:own])
        return Suggestion(
            Basis(basic.tolist(), at_upper.tolist()),
            self._blocked(highs, basic) if status == Status.kInfeasible else None,
            status == Status.kUnbounded,
        )

    def _blocked(self, highs: Any, basic: NDArray[np.intp]) -> tuple[int, bool] | None:
        """HiGHS's dual ray is a row of B⁻¹: find the basic variable to which it belongs."""
        if not highs.getDualRayExist()[1]:
            return None
        ray = np.asarray(highs.getDualRay()[2])
        columns = np.repeat(np.arange(self._lp.n), np.diff(self._starts))
        combined = np.bincount(columns, self._values * ray[self._rows], self._lp.n)
        rates = np.concatenate((combined, -ray))[basic]
        best = int(np.abs(rates).argmax())
        return int(basic[best]), bool(rates[best] < 0)


def _run_quietly(highs: Any) -> None:
    with suppress(Exception):  # a failure leaves no basis, and is dealt with as that
        highs.run()


def _interrupt(_kind: int, _message: str, _out: Any, answer: Any, _data: Any) -> None:
    answer.user_interrupt = True


def _doubles(values: Iterable[mpq]) -> NDArray[np.float64]:
    try:
        return np.fromiter(map(float, values), float)
    except OverflowError:
        raise Unreliable from None


def _bounds(bounds: Iterable[Bound], infinity: float) -> NDArray[np.float64]:
    return np.array([infinity if b is None else to_float(b) if b else 0.0 for b in bounds], float)


def _magnification(errors: Iterable[mpq]) -> mpq:
    """The power of two that brings the largest error up to about 1."""
    return mpq(2) ** max(0, -round(max(map(magnitude, errors), default=0.0)))
