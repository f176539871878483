"""The methods by name. Each is imported only when it is used.

A solver is `solve(lp, run, *, option=default, ...) -> Certificate`, and a tracer is
`trace(lp, run, *, option=default, ...) -> Course`. Their keywords are the method's options.
"""

from collections.abc import Callable, Mapping
from functools import partial
from importlib import import_module
from typing import Any, Literal

from exactlp.errors import InputError

# name: (the module with `solve`, the module with `trace`), under exactlp.methods
METHODS = {
    "simplex": ("simplex.solver", "tableau.textbook"),
    "affine": ("interior.affine",) * 2,
    "karmarkar": ("interior.karmarkar",) * 2,
    "sliding": ("interior.sliding",) * 2,
    "todd-burrell": ("interior.todd_burrell",) * 2,
    "ye": ("interior.ye",) * 2,
    "entropy": ("interior.entropy",) * 2,
}


def load(
    method: str, job: Literal["solve", "trace"], options: Mapping[str, Any]
) -> Callable[..., Any]:
    """The method's function with its options bound. An option of None takes the default."""
    if not isinstance(method, str) or method not in METHODS:
        raise InputError(f"unknown method {method!r}: choose from {', '.join(METHODS)}")
    module = METHODS[method][job == "trace"]
    function = getattr(import_module(f"exactlp.methods.{module}"), job)
    known = function.__kwdefaults__ or {}
    given = {name: value for name, value in options.items() if value is not None}
    for name in given:
        if name not in known:
            offer = f"; it takes {', '.join(known)}" if known else ""
            raise InputError(f"{job} with the {method} method has no option {name!r}{offer}")
    return partial(function, **given)
