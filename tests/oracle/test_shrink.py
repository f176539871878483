import json
import shlex
import subprocess
import sys
import time
from fractions import Fraction
from pathlib import Path
from random import Random

import pytest
from hypothesis import given, settings

import exactlp
from exactlp import Model, shrink
from exactlp.testing import assert_solves, command_solver, lps, staircase
from tests.support import EXAMPLES, program

AWKWARD = exactlp.parse(
    "max 3x + 2y - z + 7; 1 <= x + 3y + z <= 7; end: 3x - y >= -2; x - 3z + inflow = 1;"
    "x + y >= -inf; 0 <= x <= 2; -1 <= z <= 5; -inf <= inflow <= 4"
)


def packing(seed, m=50, n=40):
    """A bounded model, with its rows as lists so that a fault can be planted."""
    random = Random(seed)
    A = [[random.choice([0, 0, 0, *range(1, 10)]) for _ in range(n)] for _ in range(m)]
    return [random.randint(1, 20) for _ in range(n)], A, [random.randint(50, 200) for _ in A]


def size(model):
    return len(model.rows), len(model.variables)


def changed(change):
    def solver(c, A_ub, b_ub, A_eq, b_eq, bounds):
        given = {"A_ub": A_ub, "b_ub": b_ub, "A_eq": A_eq, "b_eq": b_eq, "bounds": bounds}
        result = exactlp.linprog(c, **(given | change(**given)))
        return {"status": result.status, "x": result.x, "fun": result.fun}

    return solver


FAULTS = {
    "equations ignored": lambda A_eq, **_: {"A_eq": None, "b_eq": None},
    "large entries clipped": lambda A_ub, **_: {
        "A_ub": None if A_ub is None else A_ub.clip(max=99)
    },
    "upper bounds ignored": lambda bounds, **_: {"bounds": [(lo, None) for lo, _ in bounds]},
}


@pytest.mark.parametrize("fault", FAULTS)
def test_a_fault_planted_in_fifty_rows_shrinks_to_three(fault):
    c, A, b = packing(len(fault))
    c[5], A[17][5], A[31][5] = 5000, 777.25, 3
    lower = [None] * 50
    if fault.startswith("equations"):
        A[40], b[40], lower[40] = [0] * 38 + [1, 2], 5, 5
    bounds = (0, "1/16") if fault.startswith("upper") else None
    model = Model(c, A, row_lower=lower, row_upper=b, bounds=bounds, sense="max")
    solver = changed(FAULTS[fault])
    found = shrink(model, solver)
    assert max(size(found.model)) <= 3
    assert found.finished
    exactlp.verify(found.model, found.result.certificate)
    with pytest.raises(AssertionError):
        assert_solves(solver, found.model)


def test_a_chain_of_rows_is_shortened():
    """The contradiction needs all 50 rows, so none of them can simply be dropped."""
    A = [[(j == i) - (j == (i + 1) % 50) for j in range(50)] for i in range(50)]

    def never_infeasible(model):
        result = exactlp.solve(model)
        return "unbounded" if result.status == "infeasible" else result

    found = shrink(Model([1] * 50, A, row_lower=1, bounds=(None, None)), never_infeasible)
    assert found.kind == "status (unbounded for infeasible)"
    assert max(size(found.model)) == 1


def test_numbers_are_simplified_and_the_kind_is_kept():
    def solver(model):
        if len(model.rows) < 2:
            raise KeyError("another bug")
        if any(a > 500 for row in model.rows for a in row.coefficients.values()):
            raise OverflowError
        return exactlp.solve(model)

    found = shrink(
        exactlp.parse("max 3.7x + 9y; 612.375x + 4y <= 19; 5x + 7y <= 8; x <= 2"), solver
    )
    assert (found.kind, size(found.model)) == ("crash (OverflowError)", (2, 1))
    assert [a for row in found.model.rows for a in row.coefficients.values()] == [600]


def test_a_right_answer_leaves_nothing_to_shrink():
    with pytest.raises(exactlp.InputError, match=r"no disagreement.*exact"):
        shrink(staircase(1), exactlp.solve)


@pytest.mark.parametrize("format", ["mps", "lp"])
@pytest.mark.parametrize("name", ["glpsol", "cbc", "clp"])
def test_known_programs_get_a_model_that_they_read_rightly(name, format):
    program(name)
    assert assert_solves(command_solver(name, format=format), AWKWARD).dual_gap is not None


@pytest.mark.parametrize(
    "command",
    [
        "glpk --interior",
        "glpsol --lp {model}",
        "glpsol --freemps {model} -o {solution}",
        "cbc {model} solve",
        "clp -primalS",
        "clp {model} -solve -solution stdout",
    ],
)
def test_known_programs_as_people_type_them(command):
    program(command.split()[0].replace("glpk", "glpsol"))
    assert assert_solves(command, AWKWARD).status == "optimal"


def test_clp_is_not_given_a_numeral_that_it_refuses():
    model = Model([1, 1], [[1, Fraction(1, 2**35)]], row_lower=[1])
    assert assert_solves([program("clp")], model).objective == 1


def test_the_disagreement_in_the_docs():
    model = exactlp.read(EXAMPLES / "clp_wrong.lp")
    assert exactlp.solve(model).status == "unbounded"
    banner = subprocess.run([program("clp"), "-quit"], capture_output=True, text=True, check=True)
    if "version 1.17.6" in banner.stdout:
        found = shrink(model, "clp")
        assert (found.kind, size(found.model)) == ("status (infeasible for unbounded)", (1, 2))


@settings(max_examples=25)
@given(lps())
def test_glpk_as_a_command(model):
    assert_solves([program("glpsol")], model)


@pytest.mark.parametrize("command", ["highs presolve=off", "scipy:revised-simplex maxiter=50"])
def test_known_libraries(command):
    assert assert_solves(command, AWKWARD).status == "optimal"


def test_a_library_that_hangs_is_stopped_and_started_again():
    solver = command_solver("sympy", time_limit=0.5)
    with pytest.raises(AssertionError, match="hangs"):
        assert_solves(solver, staircase(30))
    solver.time_limit = 60
    assert assert_solves(solver, exactlp.parse("max x; 3x <= 1")).verdict == "exact"


@pytest.fixture
def script(tmp_path, monkeypatch):
    """Make a solver of some Python, in a folder that holds big.mps."""
    monkeypatch.chdir(tmp_path)
    c, A, b = packing(0, 6, 4)
    A[3][2] = 777
    exactlp.write(Model(c, A, row_upper=b, sense="max"), "big.mps")

    def make(code):
        Path("my solver.py").write_text(f"import os, sys, time\n{code}\n")
        return shlex.join([sys.executable, "-S", "my solver.py"])

    return make


@pytest.mark.parametrize(
    ("code", "arguments"),
    [
        ("open(sys.argv[1]); print('infeasible')", ""),
        ("assert 'ROWS' in sys.stdin.read(); print('infeasible'); sys.exit(2)", ""),
        ("open(sys.argv[1]); open(sys.argv[2], 'w').write('infeasible')", "{model} {solution}"),
        ("open(sys.argv[2]); open(sys.argv[1][2:], 'w').write('infeasible')", "-o{out}"),
        ("assert 'End' in open(sys.argv[1]).read(); print('{\"status\": \"infeasible\"}')", "{lp}"),
        ("open(sys.argv[1] + '.sol', 'w').write('infeasible'); print('a log')", "{}"),
    ],
)
def test_the_forms_of_a_command(script, code, arguments):
    with pytest.raises(AssertionError, match="says infeasible"):
        assert_solves(f"{script(code)} {arguments}", AWKWARD)


def test_a_crash_is_shrunk_and_written(script, cli):
    command = script(
        "if '777' in open(sys.argv[1]).read(): os.kill(os.getpid(), 9)\nprint('limit')"
    )
    status, out, err = cli("shrink", "big.mps", "--solver", command, "--json")
    report = json.loads(out)
    assert (status, err) == (0, "")
    assert (report["kind"], report["rows"], report["columns"]) == ("crash (SIGKILL)", 1, 1)
    assert exactlp.read("big.shrunk.mps").rows[0].coefficients == {"x3": Fraction(777)}
    assert cli("verify", "big.shrunk.mps", "big.shrunk.json")[0] == 0


def test_a_hang_is_stopped_with_its_children(script, cli):
    command = script("os.fork() or (time.sleep(1), open('survived', 'w'))\ntime.sleep(60)")
    flags = ["--time-limit", "0.2", "--max-runs", "2", "-o", "small.txt"]
    status, out, err = cli("shrink", "big.mps", "--solver", command, *flags)
    assert (status, "disagreement: hang" in out) == (3, True)
    assert "simplest model too" in err
    assert cli("verify", "small.txt", "small.json")[0] == 0
    time.sleep(1)
    assert not Path("survived").exists()


@pytest.mark.parametrize("otherwise", ["pass", "time.sleep(0.1)"])
def test_a_hang_is_searched_under_a_short_limit_and_confirmed(script, monkeypatch, otherwise):
    """A solver that is merely slow seems to hang under the short limit, which must not stand."""
    monkeypatch.setattr("exactlp.oracle.shrinking.SHORT_WAIT", 0.08)
    code = f"if '777' in open(sys.argv[1]).read(): time.sleep(60)\n{otherwise}\nprint('limit')"
    found = shrink(exactlp.read("big.mps"), script(code), time_limit=0.6)
    assert found.message.endswith("within 0.6 s")
    assert size(found.model) == (1, 1)
    assert any(777 in row.coefficients.values() for row in found.model.rows)


def test_silence_on_some_models_is_shrunk(script):
    command = script("if '777' not in open(sys.argv[1]).read(): print('limit')")
    found = shrink(exactlp.read("big.mps"), command)
    assert (found.kind, size(found.model)) == ("unreadable", (1, 1))


def test_an_unbounded_proof_is_kept_when_vipr_cannot_state_it(script, cli):
    Path("ray.txt").write_text("max x")
    flags = ["--solver", script("print('infeasible')"), "--certificate", "proof.vipr"]
    status, _, err = cli("shrink", "ray.txt", *flags)
    assert (status, "VIPR cannot state" in err) == (0, True)
    assert cli("verify", "ray.shrunk.mps", "proof.json")[0] == 0


def test_no_shell_reads_the_command(script):
    command = script("assert sys.argv[1:5] == ['$HOME', ';', '>', 'made']; print('infeasible')")
    with pytest.raises(AssertionError, match="says infeasible"):
        assert_solves(f"{command} $HOME ; > made", AWKWARD)
    assert not Path("made").exists()


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["--solver", "no-such-solver"], "cannot run"),
        (["--solver", " "], "empty"),
        (["--solver", "'open"], "cannot split"),
        (["--solver", "echo some words"], "cannot read the solver's answer"),
        (["--solver", "echo {solution}"], "wrote no solution file"),
        (["--solver", "echo {model} > {solution}"], "there is no shell"),
        (["--solver", "highs presolve"], "NAME=VALUE"),
        (["--solver", "highs speed=11"], "refuses the option"),
        (["--solver", "highs", "-o", "big.mps"], "three files"),
        (["--solver", "highs", "-o", "absent/small.mps"], "no such folder"),
        (["--solver", "highs", "--time-limit", "0"], "more than zero"),
    ],
)
def test_bad_usage_writes_nothing(script, cli, arguments, cause):
    status, _, err = cli("shrink", "big.mps", *arguments)
    assert (status, cause in err) == (2, True)
    assert [path.name for path in Path().iterdir()] == ["big.mps"]
