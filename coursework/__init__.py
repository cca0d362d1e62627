"""The population dynamics course's module. To read it, begin with solvers.py."""

import sys as _sys
from types import ModuleType as _ModuleType

from ._support import old_paths

old_paths.install()

if _sys.platform == "emscripten":  # in a browser, the names below are fetched at first use
    from ._support import browser as _browser

    __all__, __getattr__ = _browser.on_demand(__file__)

    def __dir__() -> list[str]:
        return __all__
else:
    from .analysis.equilibria import Equilibrium, equilibria
    from .analysis.exclusion_time import exclusion_time
    from .analysis.gillespie import Ensemble, gillespie
    from .analysis.leslie import Harvest, Leslie
    from .analysis.markov import stationary_distribution
    from .analysis.phase_portraits import phase_portrait
    from .display.flows import flow_diagram
    from .display.sliders import slider
    from .display.style import LOOK, use_style
    from .fitting import Fit, fit
    from .grid.britain import Britain, load_britain
    from .grid.landscape import Cull, Release
    from .grid.plots import animate_grid, plot_grid
    from .grid.simulation import simulate_grid
    from .maps import Beetles, Gonorrhoea, HostParasite, iterate_map
    from .models import SIR, Competition, Logistic, PredatorPrey, Squirrelpox
    from .reading import read_counts
    from .reading.course_data import data_path, load
    from .reference import LotkaVolterra, LotkaVolterraRK4, Schaefer, SchaeferPeriodic
    from .solvers import ODE_RK4, ODE_Euler, ODE_Euler_N
    from .solving import solve

    __all__ = [  # every name imported above
        name
        for name, value in vars().items()
        if not name.startswith("_") and not isinstance(value, _ModuleType)
    ]
    __getattr__ = old_paths.old_attribute
