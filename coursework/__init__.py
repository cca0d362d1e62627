"""Solvers, models and helpers for the population dynamics course."""

from ._support import old_paths
from .analysis.equilibria import Equilibrium, equilibria
from .analysis.exclusion_time import exclusion_time
from .analysis.gillespie import Ensemble, gillespie
from .analysis.leslie import Harvest, Leslie
from .analysis.markov import stationary_distribution
from .analysis.phase_portraits import phase_portrait
from .display.sliders import slider
from .display.style import LOOK, use_style
from .fitting.least_squares import Fit, fit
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

__getattr__ = old_paths.old_attribute

__all__ = [
    "Beetles",
    "Britain",
    "Competition",
    "Cull",
    "Ensemble",
    "Equilibrium",
    "Fit",
    "Gonorrhoea",
    "Harvest",
    "HostParasite",
    "LOOK",
    "Leslie",
    "Logistic",
    "LotkaVolterra",
    "LotkaVolterraRK4",
    "ODE_Euler",
    "ODE_Euler_N",
    "ODE_RK4",
    "PredatorPrey",
    "Release",
    "SIR",
    "Schaefer",
    "SchaeferPeriodic",
    "Squirrelpox",
    "animate_grid",
    "data_path",
    "equilibria",
    "exclusion_time",
    "fit",
    "gillespie",
    "iterate_map",
    "load",
    "load_britain",
    "phase_portrait",
    "plot_grid",
    "read_counts",
    "simulate_grid",
    "slider",
    "solve",
    "stationary_distribution",
    "use_style",
]
