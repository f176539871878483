"""Test your own LP solver: models with known answers, assertions and a conformance suite.

The strategies and the suite need Hypothesis, and are imported only when they are first used.
"""

from importlib import import_module as _import_module
from typing import Any as _Any

_HOMES = {
    "testing.known": "KnownModel",
    "testing.families": "assignment beale hilbert klee_minty staircase transportation",
    "testing.strategies": "badly_scaled_lps degenerate_lps infeasible_lps lps "
    "nearly_infeasible_lps optimal_lps rank_deficient_lps unbounded_lps",
    "testing.assertions": "assert_solves",
    "testing.conformance": "ConformanceSuite",
    "oracle.libraries": "highspy_solver scipy_solver",
    "oracle.commands": "command_solver",
}
_HOME_OF = {name: module for module, names in _HOMES.items() for name in names.split()}

__all__ = sorted(_HOME_OF)


def __getattr__(name: str) -> _Any:
    if name not in _HOME_OF:
        raise AttributeError(f"module 'exactlp.testing' has no attribute {name!r}")
    try:
        value = globals()[name] = getattr(_import_module(f"exactlp.{_HOME_OF[name]}"), name)
    except ModuleNotFoundError as error:
        if not (error.name or "").startswith("hypothesis"):
            raise
        raise ImportError(f"{name} needs Hypothesis: install exactlp[testing]") from None
    return value


def __dir__() -> list[str]:
    return __all__
