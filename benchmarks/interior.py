"""Tabulate the steps, peak bits and CPU seconds of every interior method.

The Netlib models are solved on the long schedule, and the example of Goemans's section 9 on the
textbook's. Every answer is compared with the simplex method's.
"""

import argparse
import os
import sys
import time
from pathlib import Path

import exactlp

DATA = Path(os.environ.get("EXACTLP_DATA", Path(__file__).resolve().parents[2] / "shared/data"))
METHODS = ["affine", "karmarkar", "sliding", "todd-burrell", "ye", "entropy"]
MODELS = ["goemans", "afiro", "sc50a", "sc50b", "kb2", "adlittle"]
GOEMANS = "min x1 + 2 x2 + 4 x3; x1 + x2 + 2 x3 = 5; 2 x1 + x2 + 3 x3 = 8"


def load(name):
    """The model and its schedule."""
    if name == "goemans":
        return exactlp.parse(GOEMANS), "textbook"
    for folder in ("netlib", "netlib-infeasible"):
        if (path := DATA / folder / f"{name}.mps.gz").exists():
            return exactlp.read(path), "long"
    sys.exit(f"no {name}.mps.gz under {DATA}: set EXACTLP_DATA to the folder that holds netlib/")


def measure(model, method, schedule, cap):
    started = time.process_time()
    result = exactlp.solve(model, method, schedule=schedule, time_limit=cap)
    seconds = time.process_time() - started
    if result.status == "limit":
        return "limit"
    expected = exactlp.solve(model)
    if (result.status, result.objective) != (expected.status, expected.objective):
        sys.exit(f"{method} says {result}, but the simplex method says {expected}")
    return f"{result.stats.iterations:,} / {result.stats.peak_bits:,} / {seconds:.2f}"


def print_row(*cells):
    print("|", " | ".join(cells), "|", flush=True)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("models", nargs="*", default=MODELS, help="names of Netlib models")
    parser.add_argument("--methods", nargs="+", choices=METHODS, default=METHODS)
    parser.add_argument("--cap", type=float, default=60.0, help="seconds for each solve")
    args = parser.parse_args()
    for method in args.methods:  # so that no time includes an import
        exactlp.solve(exactlp.parse(GOEMANS), method)
    print("Each cell is steps / peak bits / CPU seconds.\n")
    print_row("model", "schedule", *args.methods)
    print_row(*["---"] * (2 + len(args.methods)))
    for name in args.models:
        model, schedule = load(name)
        cells = (measure(model, method, schedule, args.cap) for method in args.methods)
        print_row(f"{name}, {len(model.rows)} × {len(model.variables)}", schedule, *cells)


if __name__ == "__main__":
    main()
