"""Sparse (L0) feature selection for right-censored survival times."""

from . import datasets
from ._active_set import PDAS, SDAR
from ._gehan import GehanL0
from ._outcome import concordance, kaplan_meier, outcome, stute_weights
from ._path import Path
from ._penalized import Penalized

__version__ = "0.1.0"

__all__ = [
    "PDAS",
    "SDAR",
    "GehanL0",
    "Path",
    "Penalized",
    "concordance",
    "datasets",
    "kaplan_meier",
    "outcome",
    "stute_weights",
]
