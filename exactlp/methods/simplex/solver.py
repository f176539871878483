"""The exact simplex solver: take a basis from wherever is quickest, and finish in rationals."""

from exactlp.certificates.kinds import Certificate, Infeasible
from exactlp.methods.run import Run
from exactlp.methods.simplex.basis import SingularBasis, slack_basis
from exactlp.methods.simplex.dual import dual_simplex
from exactlp.methods.simplex.primal import primal_simplex
from exactlp.methods.simplex.state import State
from exactlp.model.lp import LP

SMALL = 400
"""Up to this many rows times columns, exact pivots are over before HiGHS could be imported."""


def solve(lp: LP, run: Run, *, hint: bool | None = None) -> Certificate:
    """Solve from a basis that HiGHS suggests, or from the slack basis."""
    return solve_to_basis(lp, run, hint)[0]


def solve_to_basis(lp: LP, run: Run, hint: bool | None) -> tuple[Certificate, State | None]:
    """The verdict, with the last basic solution if the proof needed one."""
    if hint is None:
        hint = lp.m * lp.n > SMALL
    try:
        start = None
        if hint and lp.nonzeros:
            from exactlp.methods.simplex.head_start import head_start

            start = head_start(lp, run)
        if isinstance(start, Infeasible):
            return start, None
        state = start or State(lp, slack_basis(lp), run)
        return finish(state), state
    except SingularBasis as singular:
        state = State(lp, singular.basis, run)
        return finish(state), state


def finish(state: State) -> Certificate:
    """Pivot from any basis to a verdict."""
    state.run.stage = "exact simplex"
    return dual_simplex(state) or primal_simplex(state)
