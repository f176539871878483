"""The stopwatch and the mean that the benchmarks share."""

import gc
import math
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
