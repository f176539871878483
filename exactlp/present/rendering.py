"""Anything of exactlp's, as text, Markdown or LaTeX."""

from importlib import import_module

from exactlp.errors import InputError
from exactlp.formats.traces import trace_json
from exactlp.methods.records import Trace
from exactlp.methods.result import Result
from exactlp.methods.tableau.manual import Tableau
from exactlp.model.public import Model, unwrap
from exactlp.present.document import Block
from exactlp.present.grading.marks import Grade
from exactlp.present.notation import Style
from exactlp.present.views.grades import describe_grade, grade_json
from exactlp.present.views.models import describe_model
from exactlp.present.views.proofs import describe_result
from exactlp.present.views.tableaux import describe_tableau
from exactlp.present.views.traces import describe_trace

FORMATS = ("text", "markdown", "latex")
# A report's class, and its `describe(thing, style) -> blocks`, which is imported on first use.
VIEWS: dict[str, str] = {
    "Finding": "claims:describe_finding",
    "Findings": "claims:describe_findings",
    "Stage": "claims:describe_stage",
}


def render(
    thing: object, format: str = "text", *, full: bool = False, dictionary: bool = False
) -> str:
    """Lay out a model, result, trace, tableau or grade as `text`, `markdown` or `latex`.

    LaTeX comes as a whole document. A trace or a grade may also be `json`. Long numbers, vectors
    and traces are shortened unless `full`. `dictionary` shows each tableau as equations.

    >>> print(render(Model([1, 2], [[1, 1]], row_upper=[8], sense="max")))
      maximise    x1 + 2 x2
      subject to  x1 + x2 <= 8  (r1)
                  x1, x2 >= 0
    """
    if format == "json" and isinstance(thing, Trace):
        return trace_json(thing)
    if format == "json" and isinstance(thing, Grade):
        return grade_json(thing)
    if format not in FORMATS:
        raise InputError(
            f"the format must be {', '.join(FORMATS)} or, for a trace or a grade, json; "
            f"not {format!r}"
        )
    blocks = _describe(thing, Style(full, dictionary))
    return str(import_module(f"exactlp.present.writers.{format}").write(blocks))


def _describe(thing: object, style: Style) -> list[Block]:
    match thing:
        case Model():
            return describe_model(unwrap(thing), style)
        case Result():
            return describe_result(thing, style)
        case Trace():
            return describe_trace(thing, style)
        case Tableau():
            return describe_tableau(thing, style)
        case Grade():
            return describe_grade(thing, style)
    name = type(thing).__name__
    if name in VIEWS and type(thing).__module__.startswith("exactlp."):
        module, function = VIEWS[name].split(":")
        return list(getattr(import_module(f"exactlp.present.{module}"), function)(thing, style))
    raise InputError(f"expected a model, result, trace, tableau or report, not {name}")
