"""The form in which a method works, and the notation of its steps."""

from exactlp.arithmetic.enclosures import exact_root
from exactlp.methods.records import Trace
from exactlp.model.forms import standard_form
from exactlp.model.public import unwrap
from exactlp.present.document import Block, Equations, Line, Math, Paragraph, joined
from exactlp.present.notation import DOTS, LONGEST_NUMBER, Style, formula, name
from exactlp.present.quantities import PROJECTIVE, alpha_squared, form_values, maximises
from exactlp.present.views.models import MOST_ROWS

# Words, with formulas between dollar signs.
_SHARED = "$e$ is a vector of ones, and $X = diag(x)$ at the point before."
_LEGENDS = {
    "affine": "Each step rescales the point to $e = (1, …, 1)$, projects the gradient onto the "
    "rescaled rows, and moves the share $α$ of the way to the boundary.",
    "karmarkar": "Each step maps the point to the centre $e/n$, moves along $d$, and maps back. "
    f"Here $w$ holds the multipliers of $AX$ in the projection, {_SHARED}",
    "sliding": "The optimum lies between $l$ and $u$. Each step is Karmarkar's, as if the optimum "
    f"were the guess $z$. Here $P$ projects onto the kernel of $[AX; eᵀ]$, {_SHARED}",
    "todd-burrell": "Each step is Karmarkar's, against a lower bound $z$ on the optimum that the "
    f"duals $y$ prove. Here $P$ projects onto the kernel of $AX$, {_SHARED}",
    "ye": "The dual is $Aᵀy + s = c$, $s ≥ 0$. Each step projects the gradient $g$ of the "
    f"potential $G$, and moves either $x$ or $(y, s)$. Here {_SHARED}",
    "entropy": "Each step lowers $μ$ and maximises $h(w) = {h}$, where $r = c − Aᵀw$. The point "
    "$xⱼ = {x}$ is irrational, so it is rounded to an exactly feasible one. The dual point is "
    "$(y, s)$, and the gap shrinks with $μ$.",
}
_ENTROPIC = {
    "karmarkar": {"h": "−μ ln ∑ exp(−rⱼ/μ)", "x": "exp(−rⱼ/μ) / ∑ exp(−rₖ/μ)"},
    "standard": {"h": "bᵀw − μ ∑ exp(−rⱼ/μ − 1)", "x": "exp(−rⱼ/μ − 1)"},
}


def longest_number(trace: Trace) -> int:
    """Where roots have rational stand-ins, a long fraction tells a reader nothing."""
    return LONGEST_NUMBER if trace.method in ("simplex", "affine") else 11


def describe_form(trace: Trace, style: Style) -> list[Block]:
    """The problem that the steps solve, and how to read them."""
    blocks = _substitutions(trace, style)
    return blocks + (_equations if trace.method == "simplex" else _matrices)(trace, style)


def _marked_up(words: str) -> Line:
    return [formula(part) if k % 2 else part for k, part in enumerate(words.split("$"))]


def _matrices(trace: Trace, style: Style) -> list[Block]:
    verb = "maximises" if maximises(trace) else "minimises"
    rows = "$Ax = 0$, $eᵀx = 1$" if trace.method in PROJECTIVE else "$Ax = b$"
    data = {"x": trace.form.names} | form_values(trace)
    equations = [(formula(key), style.related(value)) for key, value in data.items() if value]
    if (square := alpha_squared(trace)) is not None:
        root, inner = exact_root(square), style.number(square)
        alpha = Math(f"√({inner.text})", rf"\sqrt{{{inner.latex}}}")
        equations.append((formula("α"), alpha if root is None else style.related(root)))
    return [
        Paragraph(_marked_up(f"The method {verb} $cᵀx$ subject to {rows}, $x ≥ 0$, where")),
        Equations(equations),
        *([Paragraph(_marked_up(_legend(trace)))] if trace.method in _LEGENDS else []),
    ]


def _legend(trace: Trace) -> str:
    if trace.method != "entropy":
        return _LEGENDS[trace.method]
    is_own = trace.form.names == standard_form(unwrap(trace.model)).lp.names
    form = trace.options.get("dual_form", "karmarkar" if is_own else "standard")
    return _LEGENDS["entropy"].format_map(_ENTROPIC[form])


def _equations(trace: Trace, style: Style) -> list[Block]:
    lp, (A, b, _, names) = unwrap(trace.model), trace.form
    real = standard_form(lp).lp.n
    added = ["slack"] * (real > lp.n) + ["artificial"] * (len(names) > real)
    rows = [
        (DOTS, DOTS) if i is None else (style.linear(zip(A[i], names)), style.number(b[i]))
        for i in style.kept(len(A), MOST_ROWS)
    ]
    lead = f"With {' and '.join(added)} variables, none negative, the rows become"
    return [Paragraph(lead), Equations(rows)] if added and rows else []


def describe_layout(trace: Trace, style: Style) -> Block:
    """How to read the tableaux of a simplex trace."""
    is_max = trace.model.sense == "max"
    if style.dictionary:
        negated = ": its reduced cost is that coefficient, negated" * is_max
        way = "positive" if is_max else "negative"
        legend = f"A variable with a {way} coefficient in $z$ improves it{negated}."
    else:
        legend = (
            "Under the rows stand the reduced costs: a negative one improves the objective $z$."
        )
    return Paragraph(_marked_up(f"{legend} Each tableau marks the pivot of the next step."))


def _substitutions(trace: Trace, style: Style) -> list[Block]:
    """Say so where a column of the form is not the model's variable of the same name."""
    lp = unwrap(trace.model)
    form = standard_form(lp)
    changed: list[Line] = [
        [
            ["the model's ", name(lp.names[j]), " is written as "],
            style.linear([(offset, ""), *((a, form.lp.names[k]) for k, a in terms.items())]),
        ]
        for j, (offset, terms) in enumerate(zip(form.offsets, form.variables))
        if offset or terms != {j: 1}
    ]
    shown = (DOTS if k is None else changed[k] for k in style.kept(len(changed)))
    words: Line = ["So that every variable starts at 0, ", joined("; ", shown), ". "]
    back = "Each step's point is given in the model's own variables."
    return [Paragraph([words, back])] if changed else []
