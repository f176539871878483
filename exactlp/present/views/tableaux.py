"""A simplex tableau, as a grid or as a dictionary, with its pivot marked."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from exactlp.methods.tableau.manual import Tableau, table_of
from exactlp.methods.tableau.table import Pivot
from exactlp.present.document import Block, Line, Math, Paragraph, Table, pieces
from exactlp.present.notation import DOTS, EQUALS, Style, boxed, formula, name
from exactlp.present.views.models import MOST_ROWS

MOST_COLUMNS = 16


class Objective(NamedTuple):
    """A row of reduced costs. `sign` is −1 for an objective that is maximised."""

    letter: str
    sign: int
    costs: Sequence[Any]
    value: Any


class Grid(NamedTuple):
    """What a tableau shows. Each of the `rows` ends with its right side."""

    names: Sequence[str]
    basis: Sequence[str]
    rows: Sequence[Sequence[Any]]
    objectives: Sequence[Objective]
    pivot: Pivot | None = None
    ratios: Sequence[Any] | None = None


def describe_tableau(tableau: Tableau, style: Style) -> list[Block]:
    """A tableau that is pivoted by hand, and the state that it is in."""
    sign = table_of(tableau).problem.form.original.sign
    z = Objective("z", sign, list(tableau.reduced_costs.values()), tableau.objective)
    if tableau.is_feasible:
        state = "optimal" if tableau.is_optimal else "feasible, but not dual feasible"
    else:
        state = "dual feasible, but not feasible" if tableau.is_dual_feasible else "not feasible"
    grid = Grid(tableau.names, tableau.basis, tableau.rows, [z])
    return [draw(grid, style), Paragraph(f"This basis is {state}.")]


def draw(grid: Grid, style: Style) -> Table:
    """The grid in the style's layout. The pivot's row and column are never left out."""
    rows = style.kept(len(grid.rows), MOST_ROWS, grid.pivot[:1] if grid.pivot else ())
    columns = style.kept(len(grid.names), MOST_COLUMNS, grid.pivot[1:] if grid.pivot else ())
    return (_dictionary if style.dictionary else _tableau)(grid, rows, columns, style)


def _label(letter: str, grid: Grid) -> Line:
    """An objective's letter, which must not pass for one of the user's variables."""
    return f"({letter})" if letter in grid.names else formula(letter)


def _tableau(
    grid: Grid, rows: Sequence[int | None], columns: Sequence[int | None], style: Style
) -> Table:
    def entries(values: Sequence[Any], i: int | None = None) -> list[Line]:
        cells = ((j, DOTS if j is None else style.number(values[j])) for j in columns)
        return [boxed(cell) if (i, j) == grid.pivot else cell for j, cell in cells]

    def body(i: int | None) -> list[Line]:
        if i is None:
            return [DOTS, *[""] * (len(header) - 1)]
        ratio = [style.value(grid.ratios[i])] if grid.ratios else []
        row = grid.rows[i]
        return [name(grid.basis[i]), *entries(row, i), style.number(row[-1]), *ratio]

    def footer(z: Objective) -> list[Line]:
        label = [formula("-") if z.sign > 0 else "", _label(z.letter, grid)]
        corner = style.number(-z.sign * z.value)
        return [label, *entries(z.costs), corner, *[""] * bool(grid.ratios)]

    titles = (DOTS if j is None else name(grid.names[j]) for j in columns)
    header = ["basis", *titles, "rhs", *["ratio"] * bool(grid.ratios)]
    layout = f"l|{'r' * len(columns)}|r{'|r' * bool(grid.ratios)}"
    return Table(layout, header, list(map(body, rows)), list(map(footer, grid.objectives)))


def _dictionary(
    grid: Grid, rows: Sequence[int | None], columns: Sequence[int | None], style: Style
) -> Table:
    nonbasic = [j for j in columns if j is None or grid.names[j] not in grid.basis]

    def term(a: Any, j: int, marked: bool) -> Line:
        if not a:
            return ""
        sign = Math("- ", "{}-{}") if a < 0 else Math("+ ", "{}+{}")
        if not marked:
            return [sign, style.term(abs(a), grid.names[j])]
        match pieces(style.term(abs(a), grid.names[j])):
            case [Math() as whole]:
                return [sign, boxed(whole)]
        return [sign, boxed(style.number(abs(a))), " ", grid.names[j]]

    def equation(label: Line, value: Any, rates: Sequence[Any], i: int | None) -> list[Line]:
        terms = (DOTS if j is None else term(rates[j], j, (i, j) == grid.pivot) for j in nonbasic)
        return [[label, Math(" =", EQUALS.latex)], style.number(value), *terms]

    body: list[list[Line]] = [
        [DOTS, *[""] * (len(nonbasic) + 1)]
        if i is None
        else equation(name(grid.basis[i]), grid.rows[i][-1], [-a for a in grid.rows[i]], i)
        for i in rows
    ]
    footer = [
        equation(_label(z.letter, grid), z.value, [z.sign * cost for cost in z.costs], None)
        for z in grid.objectives
    ]
    return Table("rr" + "l" * len(nonbasic), None, body, footer)
