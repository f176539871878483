"""The measures that the benchmarks share."""

import gc
import math
import resource
import sys
import time

SHIFT = 0.1


def timed(function, *args):
    """Seconds and the answer. Times under a second are noisy, so they are the least of three."""
    times = []
    while len(times) < 3 and (not times or times[0] < 1):
        gc.collect()
        started = time.perf_counter()
        answer = function(*args)
        times.append(time.perf_counter() - started)
    return min(times), answer


def shifted_mean(times):
    """The geometric mean, shifted so that very short times do not decide it."""
    return math.exp(sum(math.log(t + SHIFT) for t in times) / len(times)) - SHIFT


def peak_megabytes():
    """The most memory that this process has held."""
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return peak / (2**20 if sys.platform == "darwin" else 2**10)
