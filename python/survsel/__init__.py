"""Sparse (L0) feature selection for right-censored survival times."""

from . import datasets
from ._active_set import PDAS, SDAR
from ._outcome import concordance, kaplan_meier, outcome, stute_weights
from ._path import Path

__version__ = "0.1.0"

__all__ = [
    "PDAS",
    "SDAR",
    "Path",
    "concordance",
    "datasets",
    "kaplan_meier",
    "outcome",
    "stute_weights",
]
