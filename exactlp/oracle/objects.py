"""Answers that come as Python objects. No solver's package is imported to recognise one."""

import os
import re
from collections.abc import Mapping
from dataclasses import replace
from numbers import Integral
from typing import Any

from exactlp.arithmetic.rationals import Floats
from exactlp.errors import InputError
from exactlp.formats.solutions import fields, parse_solution, read_solution
from exactlp.formats.solutions.answer import (
    NO_STATUS,
    STATUSES,
    Answer,
    Claim,
    NotFiniteError,
    Precision,
    claim_in,
    printed,
)
from exactlp.formats.solutions.highs import PLACES
from exactlp.formats.solutions.listing import Entry, integer_program, optimum
from exactlp.methods.result import Result
from exactlp.model.arrays import as_list
from exactlp.model.lp import LP
from exactlp.oracle import linprog_form

_HIGHS = "a highspy object"
_PULP_CLAIMS: dict[int, Claim] = {1: "optimal", -1: "infeasible", -2: "unbounded"}


def read_answer(answer: Any, lp: LP, floats: Floats = "decimal", our_order: bool = False) -> Answer:
    """Whatever a solver gave, laid out for the model."""
    try:
        return _read(answer, lp, floats, our_order)
    except NotFiniteError as error:
        return Answer(fields.SOURCE, "optimal", defect=str(error))


def _read(answer: Any, lp: LP, floats: Floats, our_order: bool) -> Answer:
    if isinstance(answer, Answer):
        return answer
    if isinstance(answer, str) and "\n" in answer:
        return parse_solution(answer, lp)
    if isinstance(answer, str) and _is_status(answer):
        return fields.read({"status": answer}, lp)
    if isinstance(answer, str | os.PathLike):
        return read_solution(answer, lp)
    if isinstance(answer, Result):
        return fields.read({key: getattr(answer, key) for key in fields.KEYS}, lp)
    if hasattr(answer, "getModelStatus"):
        return _highs(answer, lp, floats)
    if hasattr(answer, "col_value"):
        return _highs_solution(answer, lp, floats)
    if hasattr(answer, "sol_status") and hasattr(answer, "constraints"):
        return _pulp(answer, lp, floats)
    if isinstance(answer, Mapping):
        code = answer.get("status", "")
        if {"fun", "success"} & answer.keys() - {*lp.names} or (
            "status" not in lp.names and isinstance(code, Integral)
        ):
            return linprog_form.read_result(answer, lp, floats, our_order)
        return fields.read(answer, lp, floats)
    if any(hasattr(answer, name) for name in ("fun", "success", "status")):
        return linprog_form.read_result(answer, lp, floats, our_order)
    items = as_list(answer)
    if items is None:
        raise InputError(
            f"cannot read an answer from {type(answer).__name__}: give a solution file, "
            "a SciPy result, a highspy.Highs, a PuLP problem, a vector or a dictionary"
        )
    if len(items) == 2 and (isinstance(items[0], Mapping) or len(as_list(items[0]) or ()) == lp.n):
        return fields.read({"x": items[0], "duals": items[1]}, lp, floats)
    return fields.read({"x": answer if hasattr(answer, "keys") else items}, lp, floats)


def _is_status(text: str) -> bool:
    """A status such as "time limit", as against the path of a file."""
    if text.lower().replace(" ", "-") in STATUSES:
        return True
    is_words = re.fullmatch(r"[a-zA-Z _-]+", text) is not None
    return is_words and claim_in(text) != "unknown" and not os.path.exists(text)


def _in_sense(answer: Answer, lp: LP, maximised: bool) -> Answer:
    """The answer to the model, from that of a solver which was given the opposite objective."""
    if maximised == (lp.sense == "max"):
        return answer
    note = "the solver's objective has the opposite sense, so it is taken to be negated"
    return replace(answer.negated(), notes=(*answer.notes, note))


def _highs_solution(solution: Any, lp: LP, floats: Floats) -> Answer:
    if not solution.value_valid:
        return Answer(_HIGHS, "unknown", "no valid values")
    x = [fields.finite(v, f"col_value[{j}]", floats) for j, v in enumerate(solution.col_value)]
    y = [fields.finite(v, f"row_dual[{i}]", floats) for i, v in enumerate(solution.row_dual)]
    answer = optimum(
        lp,
        _HIGHS,
        [Entry("", j, value) for j, value in enumerate(x)],
        [Entry("", i, dual=dual) for i, dual in enumerate(y)] if solution.dual_valid else None,
        complete=True,
        notes=(NO_STATUS,),
        any_status=True,
    )
    return replace(answer, reduced_costs=None)


def _highs(highs: Any, lp: LP, floats: Floats) -> Answer:
    source, words = _HIGHS, highs.modelStatusToString(highs.getModelStatus())
    if claim_in(words) != "optimal":
        return Answer(source, claim_in(words), words)
    model, solution, basis = highs.getLp(), highs.getSolution(), highs.getBasis()
    if any(map(int, model.integrality_)):
        raise integer_program()

    def entries(kind: str, known: tuple[str, ...]) -> list[Entry]:
        values, duals = getattr(solution, f"{kind}_value"), getattr(solution, f"{kind}_dual")
        names, places = getattr(model, f"{kind}_names_"), getattr(basis, f"{kind}_status")
        named = len(names) == len(values) and set(names) >= set(known)
        return [
            Entry(
                names[k] if named else "",
                k,
                fields.finite(value, f"{kind}_value[{k}]", floats),
                fields.finite(duals[k] if solution.dual_valid else 0, f"{kind}_dual[{k}]", floats),
                PLACES[str(int(places[k]))] if basis.valid else None,
            )
            for k, value in enumerate(values)
        ]

    answer = optimum(
        lp,
        source,
        entries("col", lp.names),
        entries("row", lp.row_names) if solution.dual_valid else None,
        complete=True,
        words=words,
        objective=fields.finite(highs.getObjectiveValue(), "the objective", floats),
    )
    return _in_sense(answer, lp, int(model.sense_) < 0)


def _pulp(problem: Any, lp: LP, floats: Floats) -> Answer:
    source, claim = "a PuLP problem", _PULP_CLAIMS.get(problem.status, "unknown")
    engine: Any = getattr(problem, "solverModel", None)
    if is_highs := hasattr(engine, "getModelStatus"):
        # PuLP turns HiGHS's "infeasible or unbounded" into infeasible, and its limits into optimal.
        claim = claim_in(engine.modelStatusToString(engine.getModelStatus()))
    elif claim == "optimal" and problem.sol_status == 2:  # a point was found before a limit
        claim = "limit"
    if claim != "optimal":
        return Answer(source, claim, f"status {problem.status}")
    if problem.isMIP() and getattr(problem.solver, "mip", True):
        raise integer_program()
    variables = [v for v in problem.variables() if v.name != "__dummy" or v.name in lp.names]
    columns = [
        Entry(v.name, value=fields.finite(v.varValue or 0, v.name, floats)) for v in variables
    ]
    constraints = list(problem.constraints.items())
    rows = [
        Entry(
            "" if name.startswith("_C") and name not in lp.row_names else name,
            k,
            dual=fields.finite(row.pi, name, floats),
        )
        for k, (name, row) in enumerate(constraints)
        if row.pi is not None
    ]
    answer = optimum(
        lp,
        source,
        columns,
        rows if rows and len(rows) == len(constraints) else None,
        precision=printed(8, 8) if engine is None else Precision(),  # PuLP reads CBC's file
    )
    answer = replace(answer, reduced_costs=None)
    if is_highs and int(engine.getObjectiveSense()[1]) != problem.sense:
        answer = answer.negated()  # PuLP has HiGHS minimise, and hands on the duals of that
    return _in_sense(answer, lp, problem.sense < 0)
