"""A trace, step by step: why each was taken, and every value on the way."""

from collections.abc import Iterator

from exactlp.methods.records import Step, Trace
from exactlp.model.forms import standard_form
from exactlp.model.public import unwrap
from exactlp.present.document import Block, Equations, Heading, Line, Paragraph, joined
from exactlp.present.formulas import formulas
from exactlp.present.notation import DOTS, EQUALS, Style, bracketed, decimal, formula, name, symbol
from exactlp.present.views.models import describe_model
from exactlp.present.views.proofs import explain
from exactlp.present.views.tableaux import Grid, Objective, draw

MOST_STEPS = 21
TITLES = {
    "simplex": "The simplex method",
    "affine": "Affine scaling",
    "karmarkar": "Karmarkar's method",
    "sliding": "Karmarkar's method with a sliding objective",
    "todd-burrell": "Todd and Burrell's method",
    "ye": "Ye's potential reduction",
    "entropy": "The entropic dual",
}


def describe_trace(trace: Trace, style: Style) -> list[Block]:
    """The model, the form in which the method works, the steps, and how they end."""
    lp = unwrap(trace.model)
    blocks = [Heading(TITLES.get(trace.method, trace.method), 1), *describe_model(lp, style)]
    blocks += _substitutions(trace, style) if trace.method == "simplex" else _form(trace, style)
    rounding = next((k for k, step in enumerate(trace) if step.rounded), None)
    shown = style.kept(len(trace), MOST_STEPS, [] if rounding is None else [rounding])
    for place, k in enumerate(shown):
        if k is None:
            blocks += _gap(shown[place - 1] or 0, shown[place + 1] or 0)
            continue
        blocks += [Heading(f"Step {k}"), Paragraph(_sentence(trace[k].why, trace))]
        if k == rounding:
            blocks.append(Paragraph("Rounding begins here: x moves to a shorter feasible point."))
        if trace.method == "simplex":
            blocks.append(draw(_grid(trace, k), style))
        blocks.append(Equations(list(_equations(trace, k, style))))
    blocks += [Heading("Result"), Paragraph(_sentence(trace.message, trace))]
    return blocks + (explain(lp, trace.certificate, style) if trace.certificate else [])


def _sentence(words: str, trace: Trace) -> str:
    """A line with a full stop, and with a capital unless it opens with a name or a symbol."""
    first = words.partition(" ")[0].rstrip(":,")
    is_word = first.isascii() and first.isalpha() and (len(first) > 1 or first == "a")
    if is_word and first not in trace.form.names:
        words = words[0].upper() + words[1:]
    return words.removesuffix(".") + "."


def _gap(before: int, after: int) -> list[Block]:
    span = f"Step {before + 1}" if after == before + 2 else f"Steps {before + 1} to {after - 1}"
    return [Heading(span), Paragraph("Left out here; --full (full=True) shows every step.")]


def _form(trace: Trace, style: Style) -> list[Block]:
    form = trace.form
    problem: Line = [formula("cᵀx"), " subject to ", formula("Ax = b"), ", ", formula("x ≥ 0")]
    data = {"x": form.names, "A": form.A, "b": form.b, "c": form.c}
    return [
        Paragraph(["The method minimises ", problem, ", where"]),
        Equations([(formula(key), style.value(value)) for key, value in data.items()]),
    ]


def _substitutions(trace: Trace, style: Style) -> list[Block]:
    """Say so where a column of the tableau is not the model's variable of the same name."""
    lp = unwrap(trace.model)
    form = standard_form(lp)
    changed: list[Line] = [
        [
            [name(lp.names[j]), " is replaced by "],
            style.linear([(offset, ""), *((a, form.lp.names[k]) for k, a in terms.items())]),
        ]
        for j, (offset, terms) in enumerate(zip(form.offsets, form.variables))
        if offset or terms != {j: 1}
    ]
    shown = (DOTS if k is None else changed[k] for k in style.kept(len(changed)))
    sentence: Line = ["So that every variable starts at 0, ", joined("; ", shown), "."]
    blocks: list[Block] = [Paragraph(sentence)] if changed else []
    if style.dictionary and lp.sense == "max":
        blocks.append(Paragraph("A reduced cost is the objective's coefficient, negated."))
    return blocks


def _grid(trace: Trace, k: int) -> Grid:
    """The tableau that step k reaches, marked with the pivot of the next."""
    step = trace[k]
    names = trace.form.names[: len(step.reduced_costs)]
    objectives = [Objective("z", unwrap(trace.model).sign, step.reduced_costs, step.objective)]
    if step.phase == 1:
        objectives.append(Objective("w", 1, step.w_costs, step.w))
    if k + 1 == len(trace):
        return Grid(names, step.basis, step.tableau, objectives)
    after = trace[k + 1]
    pivot = step.basis.index(after.leaving), names.index(after.entering)
    return Grid(names, step.basis, step.tableau, objectives, pivot, after.ratios)


def _equations(trace: Trace, k: int, style: Style) -> Iterator[tuple[Line, Line]]:
    step, known = trace[k], formulas(trace, k)

    def shown(key: str, value: Line) -> tuple[Line, Line]:
        text = known[key].text if key in known else ""
        return symbol(key), [[formula(text), EQUALS] if text else "", value]

    if trace.method != "simplex":
        yield from (shown(key, style.value(value)) for key, value in step.values.items())
    yield shown("x", style.with_decimals(step.x))
    yield from (shown(key, style.value(step[key])) for key in "ys" if step[key] is not None)
    if tuple(step.point.values()) != step.x[: len(step.point)]:
        yield symbol("point"), style.with_decimals(tuple(step.point.values()))
    yield symbol("objective"), style.with_decimals(step.objective)
    yield from _certified(step)


def _certified(step: Step) -> Iterator[tuple[Line, Line]]:
    if step.decrease is not None:
        low, high = (decimal(end) for end in step.decrease)
        fall = [formula("~"), low] if low == high else ["within ", bracketed([low, high], "[]")]
        yield symbol("decrease"), [fall, f", certified ≥ {step.guarantee}" * bool(step.guarantee)]
    elif step.guarantee is not None:
        yield symbol("guarantee"), step.guarantee
