"""Sparse (L0) feature selection for right-censored survival times."""

from . import datasets
from ._active_set import PDAS, SDAR
from ._cbar import BJASS, CBAR
from ._gehan import GehanL0
from ._marginal import MarginalScreening
from ._outcome import concordance, kaplan_meier, leurgans_response, outcome, stute_weights
from ._path import Path
from ._penalized import Penalized
from ._spes import SPES

__version__ = "0.1.0"

__all__ = [
    "BJASS",
    "CBAR",
    "PDAS",
    "SDAR",
    "SPES",
    "GehanL0",
    "MarginalScreening",
    "Path",
    "Penalized",
    "concordance",
    "datasets",
    "kaplan_meier",
    "leurgans_response",
    "outcome",
    "stute_weights",
]
