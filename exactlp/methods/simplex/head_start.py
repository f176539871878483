"""From HiGHS's suggestions to an exact basic solution that is optimal, or as near as they get."""

from contextlib import suppress

from exactlp.arithmetic.sparse import Unreliable
from exactlp.certificates.checker import check
from exactlp.certificates.kinds import Infeasible
from exactlp.errors import CertificateError
from exactlp.methods.run import Run
from exactlp.methods.simplex import hint
from exactlp.methods.simplex.basis import BasisInverse
from exactlp.methods.simplex.state import State, farkas_row
from exactlp.model.lp import LP

MAX_REFINEMENTS = 12


def head_start(lp: LP, run: Run) -> State | Infeasible | None:
    """Solve each suggested basis in rationals, and hand what is still wrong back to HiGHS.

    This is the iterative refinement of Gleixner, Steffy and Wolter. It ends at an optimal basis,
    at a proof of infeasibility, or when HiGHS has nothing new; None means it had nothing at all.
    """
    state, seen = None, set()
    with suppress(Unreliable):
        problem = hint.FloatingLP(lp, run)
        suggestion = problem.solve()
        run.hint = "highs"
        while (key := hash(tuple(map(frozenset, suggestion.basis)))) not in seen:
            seen.add(key)
            run.stage = "solving the suggested basis exactly"
            if proof := _prove_infeasible(lp, suggestion, run):
                return proof
            state = State(lp, suggestion.basis, run, lifting=True)
            if not (state.violations() or state.improving()) or len(seen) > MAX_REFINEMENTS:
                break
            if suggestion.unbounded and not state.violations():
                break
            suggestion = problem.refine(state)
    return state


def _prove_infeasible(lp: LP, suggestion: hint.Suggestion, run: Run) -> Infeasible | None:
    """Try the one row of the tableau that HiGHS blames, which needs neither values nor costs."""
    if suggestion.blocked is not None:
        k, up = suggestion.blocked
        inverse = BasisInverse(lp, suggestion.basis.basic, run.tick, lifting=True)
        if k in inverse.basic:
            with suppress(CertificateError):
                check(lp, proof := farkas_row(lp, inverse, k, up))
                return proof
    return None
