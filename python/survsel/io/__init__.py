"""Reads feature matrices and clinical tables as they are downloaded. docs/files.md states every rule."""

from ._cohort import Cohort, read_cohort
from ._formats import read_table
from ._plink import Genotypes, read_plink
from ._reading import Reading
from ._scoring import predict_file
from ._table import Table

__all__ = ["Cohort", "Genotypes", "Reading", "Table", "predict_file", "read_cohort", "read_plink", "read_table"]
