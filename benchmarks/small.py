"""Time 1,000 LPs of 10 by 10 through exactlp.linprog and through SciPy's floating-point linprog."""

import sys
import time

import numpy as np
import scipy.optimize

import exactlp

COUNT, SIZE = 1000, 10


def integers(random):
    A, x = random.integers(-9, 10, (SIZE, SIZE)), random.integers(0, 5, SIZE)
    b = A @ x + random.integers(0, 5, SIZE)
    return {"c": random.integers(-9, 10, SIZE), "A_ub": A, "b_ub": b, "bounds": (0, 10)}


def doubles(random):
    A = random.normal(size=(SIZE, SIZE))
    b = A @ random.random(SIZE) + random.random(SIZE)
    return {"c": random.normal(size=SIZE), "A_ub": A, "b_ub": b, "bounds": (0, 10)}


def any_status(random):
    c, b, *A = random.integers(-9, 10, (SIZE + 2, SIZE))
    return {"c": c, "A_ub": np.array(A), "b_ub": b}


def main():
    print(f"{'data':12} {'exactlp, s':>10} {'SciPy, s':>9} {'ratio':>6}")
    for family in (integers, doubles, any_status):
        random, seconds = np.random.default_rng(0), [0.0, 0.0]
        for problem in [family(random) for _ in range(COUNT)]:
            answers = []
            for k, linprog in enumerate((exactlp.linprog, scipy.optimize.linprog)):
                started = time.perf_counter()
                answers.append(linprog(**problem))
                seconds[k] += time.perf_counter() - started
            ours, theirs = answers
            if ours.success and theirs.success and abs(ours.fun - theirs.fun) > 1e-4:
                sys.exit(f"the optima differ on {problem}")
        ours, theirs = seconds
        print(f"{family.__name__:12} {ours:10.2f} {theirs:9.2f} {ours / theirs:6.2f}")


if __name__ == "__main__":
    main()
