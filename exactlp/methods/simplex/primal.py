"""The primal simplex method with bounded variables: stay feasible, and lower the cost."""

from gmpy2 import mpq

from exactlp.arithmetic.rationals import ONE, Sparse, magnitude
from exactlp.certificates.kinds import Optimal, Unbounded
from exactlp.methods.simplex.pricing import Pricing
from exactlp.methods.simplex.state import State


def primal_simplex(state: State) -> Optimal | Unbounded:
    """Go from a feasible basis to an optimal one, or to an edge with no end."""
    if not state.improving():
        return state.optimal()
    # At the slack basis the columns of A are the edges, so their lengths are the right weights.
    lengths = (max(map(abs, entries.values()), default=ONE) for entries in state.lp.columns)
    pricing = Pricing({j: magnitude(length) for j, length in enumerate(lengths) if length > 1})
    while candidates := state.improving():
        entering = pricing.choose(candidates, state.d)
        up = state.d[entering] < 0
        column = state.tableau_column(entering)
        distances = _distances(state, {**column, entering: -ONE}, up)
        if not distances:
            return state.unbounded(entering, up, column)
        step = min(distances.values())
        state.move(entering, step if up else -step, column)
        if distances.get(entering) != step:  # else it only crossed to its other bound
            leaving = pricing.break_tie([k for k, v in distances.items() if v == step], column)
            row = state.tableau_row(leaving)
            state.exchange(entering, leaving, column, row)
            pricing.record(entering, leaving, row, step > 0, state.basic)
    return state.optimal()


def _distances(state: State, rates: Sparse, up: bool) -> dict[int, mpq]:
    """The ratio test: how far the entering variable moves before each variable meets a bound."""
    distances = {}
    for k, rate in rates.items():
        bound = state.lower[k] if (rate > 0) == up else state.upper[k]
        if bound is not None:
            distances[k] = abs((state.z[k] - bound) / rate)
    return distances
