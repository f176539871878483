"""Exact linear programming over the rationals, with a checked proof for every verdict.

The names in `__all__` are the public interface. Each is imported when it is first used, so that
a small solve pays for no heavy library.
"""

from importlib import import_module as _import_module
from typing import Any as _Any

from exactlp.display import Displayable as _Displayable
from exactlp.errors import CertificateError, ExactLPError, ExactLPWarning, InputError, LimitError

__version__ = "0.1.0"

_HOMES = {
    "model.public": "Form Model",
    "certificates.kinds": "Infeasible Optimal Unbounded",
    "certificates.checker": "verify",
    "formats.files": "parse read write",
    "formats.stored": "read_certificate write_certificate",
    "methods.driver": "solve",
    "methods.result": "Result",
    "methods.records": "Step Trace",
    "methods.tracing": "trace",
    "methods.scipy_interface": "linprog",
    "methods.batch": "solve_many",
    "methods.simplex.ranging": "ranges",
    "methods.tableau.manual": "Tableau",
    "methods.interior.public": "basis_indicator purify purify_dual",
    "theory.catalogue": "claims list_claims",
    "theory.tools": "bit_lengths eliminate is_vertex round_to_vertex size vertices",
    "oracle.auditing": "audit",
    "oracle.shrinking": "shrink",
    "present.rendering": "render",
    "present.grading.grader": "grade",
    "present.worksheets": "worksheet",
    "present.exercises": "exercise",
    "present.plots": "plot",
}
_HOME_OF = {name: module for module, names in _HOMES.items() for name in names.split()}

__all__ = ["CertificateError", "ExactLPError", "ExactLPWarning", "InputError", "LimitError"]
__all__ += sorted(_HOME_OF)


def __getattr__(name: str) -> _Any:
    if name not in _HOME_OF:
        raise AttributeError(f"module 'exactlp' has no attribute {name!r}")
    value = globals()[name] = getattr(_import_module(f"exactlp.{_HOME_OF[name]}"), name)
    return value


def __dir__() -> list[str]:
    return [*__all__, "__version__"]


def _typeset(item: object) -> str:
    return str(_import_module("exactlp.present.notebook").typeset(item))


_Displayable._renderer = _typeset
