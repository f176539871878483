"""`audit`: judge another solver's answer against the proven one."""

from typing import Any

from exactlp.arithmetic.rationals import Floats
from exactlp.methods.run import Run
from exactlp.model.arrays import check_floats
from exactlp.model.public import Model, unwrap
from exactlp.oracle.findings import Audit
from exactlp.oracle.judging import Judge
from exactlp.oracle.objects import read_answer
from exactlp.oracle.tolerances import read_tolerances


def audit(
    model: Model,
    answer: Any,
    *,
    tolerance: Any = None,
    feasibility_tolerance: Any = None,
    dual_tolerance: Any = None,
    objective_tolerance: Any = None,
    floats: Floats = "decimal",
    time_limit: float | None = None,
) -> Audit:
    """Say whether an answer is `exact`, `within-tolerance` or `wrong`, and by exactly how much.

    The answer is the path of a solution file, a SciPy result, a `highspy.Highs`, a PuLP problem,
    x as a vector or by name, a pair (x, duals), a status such as "infeasible", or a dictionary
    with any of `status`, `objective`, `x`, `duals` and `reduced_costs`. `tolerance` sets all three
    tolerances, which are 1e-6 by default. Reaching `time_limit` raises `LimitError`.

    >>> import exactlp
    >>> model = exactlp.parse("max x + y; cap: 3x + 3y <= 1")
    >>> audit(model, [0, "1/3"]), audit(model, [1 / 3, 0])
    (<Audit: exact>, <Audit: within-tolerance>)
    >>> audit(model, {"x": 0.5})
    <Audit: wrong: x violates row 'cap' by 0.5>
    """
    lp = unwrap(model)
    check_floats(floats)
    limits = read_tolerances(tolerance, feasibility_tolerance, dual_tolerance, objective_tolerance)
    return Judge(lp, read_answer(answer, lp, floats), limits, Run(time_limit)).audit()
