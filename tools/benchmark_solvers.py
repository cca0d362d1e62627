"""Time the solver classes against bare ones, which have the same F and no guards."""

import timeit
from typing import Any

import numpy as np

import coursework as cw


class BareEuler:
    """Lesson 01's class."""

    F: Any

    def __init__(self, N: float, t0: float, dt: float) -> None:
        self.N, self.t, self.dt = N, t0, dt
        self.N_list, self.t_list = [N], [t0]

    def one_step(self) -> None:
        self.N = self.N + self.dt * self.F(self.t, self.N)
        self.t = self.t + self.dt

    def iterate(self, tmax: float) -> None:
        while self.t < tmax:
            self.one_step()
            self.N_list.append(self.N)
            self.t_list.append(self.t)


class BareRK4(BareEuler):
    """The same loop, with lesson 04's step."""

    def one_step(self) -> None:
        t, V, dt = self.t, self.N, self.dt
        k1 = self.F(t, V)
        k2 = self.F(t + dt / 2, V + dt / 2 * k1)
        k3 = self.F(t + dt / 2, V + dt / 2 * k2)
        k4 = self.F(t + dt, V + dt * k3)
        self.N = V + dt / 6 * (k1 + 2 * k2 + 2 * k3 + k4)
        self.t = t + dt


def fishery(self: Any, t: float, N: float) -> float:
    return N * (1 - N) - 0.1


def predators(self: Any, t: float, V: Any) -> Any:
    N, P = V
    return np.array([N * (1 - P), 0.5 * P * (N - 1)])


def seconds(base: type, F: Any, start: Any, steps: int) -> float:
    solver = type("Solver", (base,), {"F": F})
    return timeit.timeit(lambda: solver(start, 0.0, 0.001).iterate(steps / 1000), number=1)


def main() -> None:
    print(f"{'microseconds a step':20}   bare   ours  ratio")
    for bare, ours, F, start, steps in [
        (BareEuler, cw.ODE_Euler, fishery, 0.5, 5_000),
        (BareRK4, cw.ODE_RK4, predators, np.array([0.5, 0.5]), 250),
    ]:
        pairs = [[seconds(c, F, start, steps) for c in (bare, ours)] for _ in range(300)]
        fast, slow = np.median(pairs, axis=0) / steps * 1e6
        ratio = np.median([b / a for a, b in pairs])
        print(f"{ours.__name__:20}{fast:7.2f}{slow:7.2f}{ratio:7.2f}")


if __name__ == "__main__":
    main()
