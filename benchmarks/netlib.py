"""Time exactlp beside the other solvers found here, from an uncompressed file to an answer.

Every solver gets one thread and the same files, in one run. exactlp's time includes its checker,
and each of its answers is compared with the known one. Start-up is measured apart and left out.
"""

import argparse
import gzip
import json
import os
import re
import shutil
import subprocess
import sys
import tempfile
import warnings
from pathlib import Path

import highspy
from gmpy2 import mpq
from timing import peak_megabytes, shifted_mean, timed

import exactlp

DATA = Path(os.environ.get("EXACTLP_DATA", Path(__file__).resolve().parents[2] / "shared/data"))
HARDEST = ("pilot87", "maros-r7", "pilot", "d2q06c", "dfl001")
# Read and solve in rationals with no tolerance, as SoPlex's own exact.set does.
SOPLEX = (
    "soplex --int:syncmode=1 --int:readmode=1 --int:solvemode=2 --int:checkmode=2 "
    "--real:feastol=0 --real:opttol=0"
)
TINY = "NAME T\nROWS\n N C\n G R\nCOLUMNS\n X C 1 R 1\n Y C 2 R 1\nRHS\n B R 1\nENDATA\n"


def run_highs(path, cap):
    highs = highspy.Highs()
    for option in (("output_flag", False), ("threads", 1), ("time_limit", float(cap))):
        highs.setOptionValue(*option)
    highs.readModel(str(path))
    highs.run()
    status = highs.modelStatusToString(highs.getModelStatus()).lower()
    return "limit" if "limit" in status else status, None


def command(line, **verdicts):
    """A solver run as a process, whose verdict is found in what it prints."""

    def run(path, cap):
        try:
            done = subprocess.run(
                [*line.split(), path], capture_output=True, timeout=cap, cwd=path.parent
            )
        except subprocess.TimeoutExpired:
            return "limit", None
        printed = (done.stdout + done.stderr).decode(errors="replace")
        found = (status for status, pattern in verdicts.items() if re.search(pattern, printed))
        return next(found, "failed"), None

    return run


def find_solvers(hint):
    def run_exactlp(path, cap):
        result = exactlp.solve(exactlp.read(path), time_limit=cap, hint=hint)
        return result.status, result.objective

    solvers = {"exactlp": run_exactlp, "HiGHS": run_highs}
    if shutil.which("esolver"):
        solvers["QSopt_ex"] = command(
            "esolver", optimal="Problem Solved Exactly", infeasible="Problem Is Infeasible"
        )
    if shutil.which("soplex"):
        solvers["SoPlex"] = command(
            SOPLEX, optimal=r"solved \[optimal\]", infeasible=r"solved \[infeasible\]"
        )
    return solvers


def start_up(solvers, tiny):
    """Print what a whole process costs on a two-variable LP, and return the outside solvers'."""
    hinted = "import exactlp as e, sys; e.solve(e.read(sys.argv[1]), hint=True)"
    for label, words in (("", ["-m", "exactlp", "solve"]), (" with HiGHS", ["-c", hinted])):
        seconds, _ = timed(subprocess.check_output, [sys.executable, *words, tiny])
        print(f"start-up of exactlp{label}: {seconds:.3f} s")
    costs = {name: timed(solver, tiny, 10)[0] for name, solver in solvers.items()}
    outside = {name: costs[name] for name in ("QSopt_ex", "SoPlex") if name in costs}
    for name, seconds in outside.items():
        print(f"start-up of {name}: {seconds:.3f} s")
    return outside


def measure(files, solvers, overheads, scratch, cap):
    """Seconds by solver and model. A model on which a solver gives no right verdict is absent."""
    optima = json.loads((DATA / "netlib/optima.json").read_text())
    times, wrong = {name: {} for name in solvers}, 0
    print(f"\n{'model':12}", *(f"{name:>10}" for name in solvers))
    for file in files:
        model = file.name.removesuffix(".mps.gz")
        path = scratch / f"{model}.mps"
        path.write_bytes(gzip.decompress(file.read_bytes()))
        feasible = file.parent.name == "netlib"
        known = ("optimal", mpq(optima[model])) if feasible else ("infeasible", None)
        cells = []
        for name, solver in solvers.items():
            seconds, (status, objective) = timed(solver, path, cap)
            if name == "exactlp" and status != "limit" and (status, objective) != known:
                status, wrong = "WRONG", wrong + 1
            if status == known[0]:
                times[name][model] = min(cap, max(0.0, seconds - overheads.get(name, 0.0)))
            elif status == "limit":
                times[name][model] = cap
            cells.append(f"{times[name][model]:10.3f}" if status == known[0] else f"{status:>10}")
        print(f"{model:12}", *cells, flush=True)
    return times, wrong


def summarise(times, cap):
    ours = times["exactlp"]
    print(f"\n{'solver':10} {'models':>6} {'time-outs':>9} {'mean, s':>8}  exactlp's mean / this")
    for name, theirs in times.items():
        if shared := [model for model in theirs if model in ours]:
            mean = shifted_mean([theirs[model] for model in shared])
            ratio = shifted_mean([ours[model] for model in shared]) / mean
            late = sum(theirs[model] >= cap for model in shared)
            print(f"{name:10} {len(shared):6} {late:9} {mean:8.3f}  {ratio:.2f}")
    if all(model in ours for model in HARDEST):
        print(f"exactlp on {', '.join(HARDEST)}: {sum(ours[model] for model in HARDEST):.1f} s")


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("models", nargs="*", help="names of models; all by default")
    parser.add_argument("--sets", nargs="+", default=["netlib", "netlib-infeasible"])
    parser.add_argument("--solvers", nargs="*", help="the solvers beside exactlp; all by default")
    parser.add_argument("--cap", type=float, default=60.0, help="seconds for each solve")
    parser.add_argument(
        "--no-hint", action="store_true", help="exact pivots alone, on models up to 200 by 1,000"
    )
    args = parser.parse_args()
    if not (DATA / "netlib").is_dir():
        sys.exit(f"no Netlib files in {DATA}: set EXACTLP_DATA to the folder that holds netlib/")
    warnings.simplefilter("ignore", exactlp.ExactLPWarning)
    solvers = find_solvers(False if args.no_hint else None)
    if args.solvers is not None:
        solvers = {name: run for name, run in solvers.items() if name in ("exactlp", *args.solvers)}

    def wanted(file):
        if args.models and file.name.removesuffix(".mps.gz") not in args.models:
            return False
        model = args.no_hint and exactlp.read(file)
        return not model or (len(model.rows) <= 200 and len(model.variables) <= 1000)

    failures = 0
    with tempfile.TemporaryDirectory() as folder:
        scratch = Path(folder)
        (scratch / "tiny.mps").write_text(TINY)
        overheads = start_up(solvers, scratch / "tiny.mps")
        for name in args.sets:
            if files := list(filter(wanted, sorted((DATA / name).glob("*.mps.gz")))):
                times, wrong = measure(files, solvers, overheads, scratch, args.cap)
                summarise(times, args.cap)
                failures += wrong
    print(f"\npeak memory: {peak_megabytes():.0f} MB")
    sys.exit(f"{failures} wrong answers" if failures else 0)


if __name__ == "__main__":
    main()
