"""Measure simulate_grid against SciPy at equal accuracy, and its growth with the grid."""

import importlib.util
import time
import tracemalloc
from collections.abc import Callable
from functools import partial

import numpy as np
from scipy.integrate import odeint, solve_ivp

from coursework import Squirrelpox, simulate_grid
from coursework._support.guards import Array
from coursework.grid.landscape import movement

POX = Squirrelpox()
YEARS = 80
TOLERANCES = [1e-3, 3e-4, 1e-4, 3e-5, 1e-5, 3e-6, 1e-6, 1e-7]
ACCURACY = 0.05  # squirrels, in either species' total, in any year


def landscape(side: int) -> Array:
    state = np.zeros((5, side, side))
    state[3], state[1, 0, 0] = 60, 2
    return state


def by_tile(state: Array, rtol: float, points: int) -> Array:
    times = np.linspace(0, 1, points)
    ends = [
        odeint(POX, V, times, tfirst=True, rtol=rtol, atol=rtol / 1000)[-1]
        for V in state.reshape(5, -1).T
    ]
    return np.transpose(ends).reshape(state.shape)


def whole_array(state: Array, rtol: float, method: str) -> Array:
    def rates(t: float, y: Array) -> Array:
        return POX(t, y.reshape(5, -1)).ravel()

    run = solve_ivp(rates, (0, 1), state.ravel(), method, rtol=rtol, atol=rtol / 1000)  # type: ignore[call-overload]
    return run.y[:, -1].reshape(state.shape)


def with_scipy(grow: Callable[..., Array], rtol: float) -> Array:
    frames, move = [landscape(11)], movement(0.2, np.ones((11, 11), bool))
    for _ in range(YEARS):
        frames.append(move(grow(frames[-1], rtol)))
    return np.array(frames)


def seconds(run: Callable[[], Array], repeats: int = 3) -> float:
    """Return the best of several times."""
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        run()
        times.append(time.perf_counter() - start)
    return min(times)


def totals(frames: Array) -> Array:
    return np.array([frames[:, 3:].sum(axis=(1, 2, 3)), frames[:, :3].sum(axis=(1, 2, 3))])


def compare(paths: dict[str, bool]) -> None:
    ours = partial(simulate_grid, POX, landscape(11), YEARS)
    exact = totals(ours(steps_per_year=400, compiled=False))

    def error(run: Callable[[], Array]) -> float:
        return float(np.abs(totals(run()) - exact).max())

    runs = {}
    for name, grow in {
        "odeint by tile, 200 points": partial(by_tile, points=200),
        "odeint by tile, 2 points": partial(by_tile, points=2),
        "solve_ivp RK45": partial(whole_array, method="RK45"),
        "solve_ivp DOP853": partial(whole_array, method="DOP853"),
    }.items():
        tries = (partial(with_scipy, grow, rtol) for rtol in TOLERANCES)
        run = next(run for run in tries if error(run) < ACCURACY)
        runs[f"{name}, rtol {run.args[1]:g}"] = run
    runs |= {name: partial(ours, compiled=compiled) for name, compiled in paths.items()}
    # Taking turns, so that a busy spell on the machine slows every method alike.
    rounds = [[seconds(run, 1) for run in runs.values()] for _ in range(7)]
    times = dict(zip(runs, np.min(rounds, axis=0), strict=True))
    slowest = next(iter(times.values()))
    print(f"{f'11 x 11, {YEARS} years':40}seconds    speed   error")
    for name, took in times.items():
        print(f"{name:40}{took:7.3f}{slowest / took:8.1f}x{error(runs[name]):8.3f}")


def scale(name: str, compiled: bool) -> None:
    print(f"\n{name + ', 10 years':20}seconds   peak MB")
    costs = []
    for side in (100, 316):
        run = partial(
            simulate_grid, POX, landscape(side), 10, compiled=compiled, progress=False
        )
        took = seconds(run)
        tracemalloc.start()
        run()
        costs.append(np.array([took, tracemalloc.get_traced_memory()[1] / 1e6]))
        tracemalloc.stop()
        print("{0} x {0}{1:18.3f}{2:10.1f}".format(side, *costs[-1]))
    print("ratio{:21.1f}x{:9.1f}x".format(*costs[1] / costs[0]))


def main() -> None:
    paths = {"NumPy": False}
    if importlib.util.find_spec("numba"):
        paths["compiled"] = True
        took = seconds(partial(simulate_grid, POX, landscape(1), 1, compiled=True), 1)
        print(f"Loading Numba and compiling, once: {took:.1f} s\n")
    else:
        print('Numba is not installed; the "fast" extra adds the compiled path.\n')
    compare(paths)
    for name, compiled in paths.items():
        scale(name, compiled)


if __name__ == "__main__":
    main()
