"""Sparse (L0) feature selection for right-censored survival times."""

from . import datasets
from ._active_set import PDAS, SDAR
from ._cbar import BJASS, CBAR
from ._gehan import GehanL0
from ._outcome import concordance, kaplan_meier, leurgans_response, outcome, stute_weights
from ._path import Path
from ._penalized import Penalized

__version__ = "0.1.0"

__all__ = [
    "BJASS",
    "CBAR",
    "PDAS",
    "SDAR",
    "GehanL0",
    "Path",
    "Penalized",
    "concordance",
    "datasets",
    "kaplan_meier",
    "leurgans_response",
    "outcome",
    "stute_weights",
]
