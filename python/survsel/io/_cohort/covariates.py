"""Covariates in a file of their own, as PLINK and REGENIE take them."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from survsel._common.messages import few
from survsel.io._table.reading import Reading
from survsel.io._table.table import SAMPLES_IN_ROWS, Table

from .join import join
from .matching import best_match


def with_covariates(clinical: Table, covariates: Table, reading: Reading) -> Table:
    """The clinical table, with the columns that it lacks."""
    matching = Reading(id=reading.id, orientation=SAMPLES_IN_ROWS, note=reading.note)
    joined = join(clinical, covariates, best_match(clinical, covariates, (), matching), matching)
    for finding in joined.findings:
        reading._report(finding)
    own = [j for j in range(len(covariates.names)) if j not in joined.id_columns]
    if twice := [covariates.names[j] for j in own if covariates.names[j] in clinical.names]:
        reading.note(f"{few(twice)} is in {covariates.source} too; using that of {clinical.source}")
    added = [j for j in own if covariates.names[j] not in clinical.names]
    columns = dict(enumerate(map(joined.column, added), len(clinical.names)))
    text = {place: column for place, column in columns.items() if isinstance(column, list)}
    numeric = [place for place in columns if place not in text]
    return replace(
        clinical,
        source=f"{clinical.source} with {covariates.source}",
        names=clinical.names + [covariates.names[j] for j in added],
        numbers=np.column_stack([clinical.numbers, *(np.asarray(columns[place]) for place in numeric)]),
        numeric=np.concatenate([clinical.numeric, np.array(numeric, dtype=np.intp)]),
        text=clinical.text | text,
        categorical=clinical.categorical | covariates.categorical,
        bounds=clinical.bounds | covariates.bounds,
        _origins=dict.fromkeys(covariates.names, covariates) | dict.fromkeys(clinical.names, clinical),
    )
