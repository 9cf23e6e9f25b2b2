"""Print the best time of `helicity.solve` at the number of steps given, for `cargo xtask bench`."""

import sys
import timeit
import warnings

import helicity


def best_seconds(steps: int) -> float:
    warnings.simplefilter("ignore", helicity.HelicityWarning)
    timer = timeit.Timer(lambda: helicity.solve(eta_max=30, step=30 / steps, threads=1))
    return min(timer.repeat(repeat=30, number=1))


if __name__ == "__main__":
    print(best_seconds(int(sys.argv[1])))
