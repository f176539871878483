"""Time and memory on sparse families of 10^4, 10^5 and 10^6 nonzeros, each in a fresh process."""

import multiprocessing
import sys
import tempfile
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

from timing import peak_megabytes, timed

import exactlp
from exactlp.testing import staircase, transportation

FAMILIES = {
    "transportation": lambda size: transportation(size // 20, size // 20, routes=10),
    "staircase": lambda size: staircase(size // 100),
}


def write(family, size, path):
    model = FAMILIES[family](size)
    exactlp.write(model, path)
    return model.objective


def measure(path):
    reading, model = timed(exactlp.read, path)
    solving, result = timed(exactlp.solve, model)
    checking, _ = timed(exactlp.verify, model, result.certificate)
    return result.objective, (reading, solving, checking), peak_megabytes()


def main():
    print(f"{'family':15} {'nonzeros':>9}   read, s  solve, s verify, s  peak, MB")
    context = multiprocessing.get_context("spawn")
    with (
        tempfile.TemporaryDirectory() as folder,
        ProcessPoolExecutor(1, context, max_tasks_per_child=1) as pool,
    ):
        path = Path(folder) / "model.mps"
        for family in FAMILIES:
            for size in (10**4, 10**5, 10**6):
                known = pool.submit(write, family, size, path).result()
                objective, times, peak = pool.submit(measure, path).result()
                if objective != known:
                    sys.exit(f"a wrong optimum on {family} at {size:,}")
                cells = (f"{seconds:9.3f}" for seconds in times)
                print(f"{family:15} {size:9,}", *cells, f"{peak:9.0f}", flush=True)


if __name__ == "__main__":
    main()
