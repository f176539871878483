"""Grade a simplex worksheet along the student's own pivots.

A worksheet need not name its pivots, so every legal one is tried, and the paths that explain the
work with the fewest slips are kept.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from exactlp.arithmetic.rationals import excerpt, short_text
from exactlp.errors import InputError, LimitError
from exactlp.formats.worksheets.reader import Answer
from exactlp.methods.records import Ending
from exactlp.methods.tableau.rules import Rule
from exactlp.methods.tableau.table import Pivot, Table, least
from exactlp.methods.tableau.textbook import next_pivot
from exactlp.present.grading.judging import ended, is_blank, judge, plain_mark
from exactlp.present.grading.marks import Mark
from exactlp.present.grading.names import Given, column, find_key, resolve
from exactlp.present.grading.readings import mark_table, table_readings
from exactlp.present.grading.tableaux import take_apart

MAX_PATHS = 200
MAX_ENTRIES = 20_000_000
"""How many entries of tableaux one grading may compute."""
PIVOT_KEYS = ("phase", "entering", "ratios", "leaving", "pivot")
_TELLING = ("entering", "leaving", "basis", "tableau", "x", "point")
"""The values from which an illegal pivot can be told."""


@dataclass(frozen=True)
class Path:
    """One account of the work so far: its tableau, the student's version of it, and the marks."""

    table: Table
    own: Table
    reference: tuple[int, ...]
    """The basis that began the phase, which the lexicographic rule needs."""
    marks: tuple[Mark, ...] = ()

    @property
    def faults(self) -> tuple[int, int]:
        verdicts = [mark.verdict for mark in self.marks]
        return verdicts.count("wrong"), verdicts.count("follows")


def grade_simplex(table: Table, rule: Rule, steps: Mapping[int, Sequence[Answer]]) -> list[Mark]:
    """The marks. Where the work fits several pivots equally well, the rule's own is assumed."""
    givens = _by_step(table, steps)
    marks, own = mark_table(givens.get(0, []), table, table, table.phase)
    paths, work = [Path(table, own, table.basis, tuple(marks))], 0
    for k in range(1, max(givens) + 1):
        step = givens.get(k, [])
        longer: dict[frozenset[int], Path] = {}
        for after in (after for path in paths for after in _continue(path, step, rule)):
            work += len(table.costs) * (len(table.basis) + 2)
            if work > MAX_ENTRIES:
                raise LimitError(f"grading would pass the limit of {MAX_ENTRIES:,} tableau entries")
            best = longer.setdefault(frozenset(after.table.basis), after)
            if after.faults < best.faults:
                longer[frozenset(after.table.basis)] = after
        if not longer:
            rest = [given for later in sorted(givens) if later >= k for given in givens[later]]
            status = table_readings(paths[0].table, 2)["status"].value
            return [*paths[0].marks, *ended(rest, f"the tableau of step {k - 1} is {status}")]
        fewest = min(path.faults for path in longer.values())
        paths = [path for path in longer.values() if path.faults == fewest][:MAX_PATHS]
    return list(paths[0].marks)


def _by_step(table: Table, steps: Mapping[int, Sequence[Answer]]) -> dict[int, list[Given]]:
    """Resolve the names. A pivot in step 0 shows that each pivot stands under its old tableau."""
    values = dict.fromkeys(PIVOT_KEYS, 0) | {
        key: reading.value for key, reading in table_readings(table, 1).items()
    }
    own, columns = table.problem.form.original.names, table.problem.names
    ahead = any(find_key(a.name, values) in PIVOT_KEYS[1:] for a in steps.get(0, ()))
    givens: dict[int, list[Given]] = {}
    for k, answers in steps.items():
        for answer in answers:
            given = resolve(answer, values, own, columns)
            count = sum(map(len, answer.rows))
            if given.key == "x" and not given.position and count == len(own) != table.problem.real:
                given = Given(answer, "point")
            whole = given.key == "tableau" and not given.position
            step = givens.setdefault(k + (ahead and given.key in PIVOT_KEYS[1:]), [])
            step += take_apart(given, table) if whole else [given]
    return {k: [g for g in step if not is_blank(g)] for k, step in givens.items()}


def _continue(path: Path, givens: Sequence[Given], rule: Rule) -> Iterator[Path]:
    table = path.table
    j = _named(givens, "entering", table)
    leaving = _named(givens, "leaving", table)
    i = table.basis.index(leaving) if leaving in table.basis else None
    choice = next_pivot(table, rule, path.reference)
    legal = [] if isinstance(choice, Ending) else [choice[:2]]
    legal = list(dict.fromkeys(legal + table.legal_pivots()))
    # A legal choice stands as written. One that is not may be a slip of the pen, or be carried out.
    pivots = [p for p in legal if p[1] == j] or legal
    pivots = [p for p in pivots if p[0] == i] or pivots
    is_settled = (i, j) in legal
    if not is_settled and any(given.key in _TELLING for given in givens):
        columns = range(table.problem.real) if j is None else [j]
        rows = range(len(table.basis)) if i is None else [i]
        pivots += [(r, c) for c in columns for r in rows if c not in table.basis]
        pivots = list(dict.fromkeys(pivots))
    for pivot in pivots:
        if table.rows[pivot[0]][pivot[1]] or path.own.rows[pivot[0]][pivot[1]]:
            yield _take(path, pivot, legal, givens)


def _named(givens: Sequence[Given], key: str, table: Table) -> int | None:
    given = next((given for given in givens if given.key == key), None)
    return None if given is None else _variable(given, table)


def _variable(given: Given, table: Table) -> int:
    names, cells = table.problem.names, given.answer.rows[0]
    j = column(str(cells[0]), names) if len(cells) == 1 else None
    j = column(given.answer.text.rstrip(".,;"), names) if j is None else j
    if j is None:
        raise InputError(
            f"line {given.answer.line}: the tableau has no column {excerpt(given.answer.text)}; "
            f"it has {', '.join(names[:20])}{', ...' * (len(names) > 20)}"
        )
    return j


def _take(path: Path, pivot: Pivot, legal: Sequence[Pivot], givens: Sequence[Given]) -> Path:
    """Mark a step on the assumption that it took this pivot."""
    (i, j), table, own = pivot, path.table, path.own
    marks: list[Mark] = []

    def mark(key: str, right: Any, carried: Any, selections: Sequence[Sequence[int]] = ()) -> Any:
        for given in (given for given in givens if given.key == key):
            judgement = judge(given, right, [carried], None, selections)
            marks.extend([judgement.mark] if judgement.mark else [])
            carried = judgement.carried
        return carried

    mark("phase", table.phase, own.phase)
    marks += _entering(path, j, legal, givens)
    limiting = [k for k, ratio in enumerate(table.ratios(j)) if ratio is not None]
    ratios = mark("ratios", table.ratios(j), own.ratios(j), [limiting])
    marks += _leaving(path, pivot, least(ratios), legal, givens)
    element = mark("pivot", table.rows[i][j], own.rows[i][j]) or table.rows[i][j]
    row = (*own.rows[i][:j], element or own.rows[i][j], *own.rows[i][j + 1 :])
    own = replace(own, rows=(*own.rows[:i], row, *own.rows[i + 1 :])).pivot(i, j)
    # Only the student's own numbers allow a pivot on a zero, so from then on they are the standard.
    after = table.pivot(i, j) if table.rows[i][j] else own
    after, own = _in_written_order(after, own, givens)
    more, own = mark_table(givens, after, own, table.phase)
    reference = path.reference if after.phase == table.phase else after.basis
    return Path(after, own, reference, (*path.marks, *marks, *more))


def _entering(path: Path, j: int, legal: Sequence[Pivot], givens: Sequence[Given]) -> list[Mark]:
    table, names = path.table, path.table.problem.names
    columns = [column for _, column in legal]
    right = names[j] if j in columns else names[columns[0]] if columns else None
    own_columns = [column for _, column in path.own.legal_pivots()]
    marks = []
    for given in _about("entering", givens, j not in columns):
        named = _variable(given, table) if given.key == "entering" else j
        if named in columns:
            marks.append(_choice(given, "entering", names[named], "right", names[named]))
            continue
        if named in table.basis:
            reason = "it is basic already"
        elif named >= table.problem.real:
            reason = "an artificial variable never returns"
        elif table.prices[named] < 0:
            reason = "no row limits it, so the model is unbounded"
        else:
            reason = f"its reduced cost is {short_text(table.prices[named])}, which is not negative"
        verdict = "follows" if named in own_columns else "wrong"
        marks.append(_choice(given, "entering", names[named], verdict, right, reason))
    return marks


def _leaving(
    path: Path,
    pivot: Pivot,
    own_least: Sequence[int],
    legal: Sequence[Pivot],
    givens: Sequence[Given],
) -> list[Mark]:
    (i, j), table, names = pivot, path.table, path.table.problem.names
    rows = [row for row, column in legal if column == j] or table.blocking(j)
    allowed = [table.basis[row] for row in rows]
    right = names[table.basis[i] if i in rows else allowed[0]] if rows else None
    marks = []
    for given in _about("leaving", givens, i not in rows):
        named = _variable(given, table) if given.key == "leaving" else table.basis[i]
        if named in allowed:
            marks.append(_choice(given, "leaving", names[named], "right", names[named]))
            continue
        if named not in table.basis:
            reason = "it is not basic"
        elif (ratio := table.ratios(j)[table.basis.index(named)]) is None:
            reason = f"its entry under {names[j]} is not positive"
        else:
            reason = f"its ratio, {short_text(ratio)}, is not the least"
        follows = named in (table.basis[row] for row in own_least)
        verdict = "follows" if follows else "wrong"
        marks.append(_choice(given, "leaving", names[named], verdict, right, reason))
    return marks


def _about(key: str, givens: Sequence[Given], is_illegal: bool) -> Sequence[Given]:
    """The answers that name a choice. An illegal one that is not named falls to the first line."""
    return [given for given in givens if given.key == key] or givens[:is_illegal]


def _choice(given: Given, key: str, name: str, verdict: Any, right: Any, reason: str = "") -> Mark:
    return replace(plain_mark(given, verdict, right, reason), name=key, given=name)


def _in_written_order(table: Table, own: Table, givens: Sequence[Given]) -> tuple[Table, Table]:
    """Some books sort the rows, so the basis on the worksheet sets their order."""
    names = table.problem.names
    for given in (given for given in givens if given.key == "basis"):
        basis = [column(str(cell), names) for row in given.answer.rows for cell in row]
        if len(basis) == len(table.basis) and set(basis) == set(table.basis):
            order = [table.basis.index(j) for j in basis]
            return _reordered(table, order), _reordered(own, order)
    return table, own


def _reordered(table: Table, order: Sequence[int]) -> Table:
    basis = tuple(table.basis[i] for i in order)
    return replace(table, basis=basis, rows=tuple(table.rows[i] for i in order))
