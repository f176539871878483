"""The dual simplex method with bounded variables: keep the costs optimal, and become feasible."""

from gmpy2 import mpq

from exactlp.arithmetic.rationals import ZERO
from exactlp.certificates.kinds import Infeasible
from exactlp.methods.simplex.guess import contradiction
from exactlp.methods.simplex.pricing import Pricing
from exactlp.methods.simplex.state import State


def dual_simplex(state: State) -> Infeasible | None:
    """Go from any basis to a feasible one, or to a row which proves that there is none.

    The method needs a basis with nothing improving. Feasibility does not depend on the costs, so
    those in the way are changed for the duration, which takes the place of a first phase.
    """
    if not state.violations():
        return None
    shifted = _shift_costs(state)
    pricing = Pricing({})
    while violations := state.violations():
        leaving = pricing.choose(violations, violations)
        up = violations[leaving] > 0
        row = state.tableau_row(leaving)
        ratios = {
            k: abs(state.d.get(k, ZERO) / rate)
            for k, rate in row.items()
            if state.can_move(k, (rate < 0) == up)
        }
        if not ratios:
            return contradiction(state.lp, state.inverse, leaving, up)
        least = min(ratios.values())
        entering = pricing.break_tie([k for k, v in ratios.items() if v == least], row)
        column = state.tableau_column(entering)
        state.move(entering, -violations[leaving] / row[entering], column)
        state.exchange(entering, leaving, column, row)
        pricing.record(leaving, entering, column, least > 0, state.basic)
    if shifted:
        state.compute_reduced_costs()
    return None


def _shift_costs(state: State) -> bool:
    """Turn each improving cost against its variable. Unequal factors keep ties rare."""
    improving = state.improving()
    for k in improving:
        if state.lower[k] is None and state.upper[k] is None:
            del state.d[k]
        else:
            state.d[k] *= mpq(-1 - k % 13, 16)
    return bool(improving)
