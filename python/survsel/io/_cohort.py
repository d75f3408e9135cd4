"""From one or two files to what ``fit`` takes."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._features import Features
from .._outcome import Floats, outcome
from ._assemble import Assembly, assemble
from ._cells import not_a_number
from ._endpoints import Endpoint, find_endpoint, known_endpoints
from ._events import read_events
from ._formats import Source, read_sources
from ._ids import tissue_rank
from ._join import Joined, join, join_to_itself
from ._matrix import label_column, with_features_in_rows
from ._reading import Reading
from ._table import FEATURES_IN_ROWS, Table, as_text


@dataclass(eq=False)
class Cohort:
    """The samples that have both features and an outcome: ``model.fit(cohort.X, cohort.y)``.

    Attributes
    ----------
    X : a named matrix that every estimator takes; ``numpy.asarray`` copies it
    y : structured array
    ids : list of str
    keep : list of str
        The features that were made from the columns in ``keep``: pass it on to the estimator.
    """

    X: Features
    y: NDArray[np.void]
    ids: list[str]
    keep: list[str]
    _assembly: Assembly


def read_cohort(
    features: Source,
    outcome_file: Source | None = None,
    *,
    time: str | None = None,
    event: str | None = None,
    event_values: Sequence[str] = (),
    keep: Sequence[str] = (),
    drop: Sequence[str] = (),
    max_missing: float = 0.5,
    reading: Reading | None = None,
) -> Cohort:
    """Read features, and an outcome from the same file or from a clinical table that is joined by sample id.

    Parameters
    ----------
    time, event : str, optional
        The outcome's columns; by default well-known names. ``time="A,B"`` takes A for events and B for the rest.
    event_values : sequence of str
        The values that mean an event, if they are not well-known ones.
    keep, drop : sequence of str
        Columns of either file to use as covariates, and features to leave out.
    max_missing : float
        Features with a larger share of missing values are dropped. The others are imputed by their means.
    """
    reading = reading or Reading()
    if not 0 <= max_missing <= 1:
        raise ValueError(f"--max-missing must lie between 0 and 1, got {max_missing}")
    table, clinical = read_sources(features, outcome_file, reading)
    if clinical is None and (table.unlabelled or table.orientation):
        raise ValueError(f"{table.source} holds no outcome; name a clinical table with --outcome")
    if clinical is None:
        table = _with_samples_in_rows(table, time, reading)
    endpoint = find_endpoint(clinical or table, time, event, reading)
    joined = join_to_itself(table, reading) if clinical is None else join(table, clinical, reading)

    rows = _one_sample_each(joined, reading)
    times, events = _outcome_values(joined, endpoint, event_values, reading)
    known = [row for row in rows if not np.isnan(times[row] + events[row])]
    if len(known) < len(rows):
        reading.note(f"dropped {len(rows) - len(known)} patients whose time or event is missing")
    if not known:
        raise ValueError(f"none of the {len(rows)} patients of {joined.clinical.source} has both a time and an event")
    ids = [joined.matrix.sample_id(row) for row in known]
    for sample, value in zip(ids, times[known], strict=True):
        if not 0 <= value < np.inf:
            raise ValueError(
                f"sample {sample} of {joined.clinical.source} has the time {value:g}; "
                "times must be finite and not negative (nor logs)"
            )

    own = {joined.clinical.names[j] for j in (*endpoint.times, endpoint.event)}
    assembly = assemble(joined, np.array(known), own, keep, drop, max_missing, reading)
    y = outcome(time=times[known], event=events[known])
    reading.note(f"using {len(y)} patients with {y['event'].sum()} events, and {assembly.features.shape[1]} features")
    return Cohort(assembly.features, y, ids, assembly.keep, assembly)


def _with_samples_in_rows(table: Table, time: str | None, reading: Reading) -> Table:
    """One file may hold the outcome as two rows among its features."""
    turned = reading.orientation == FEATURES_IN_ROWS
    if (
        reading.orientation is None
        and 0 in table.text
        and not (table.find(time) is not None if time else known_endpoints(table.names))
    ):
        labels = [label or "" for label in table.texts(label_column(table, reading))]
        turned = time in labels if time else bool(known_endpoints(labels))
    if not turned:
        return table
    matrix = with_features_in_rows(table, reading)
    names = ["sample", *matrix.names]
    return Table(table.source, names, matrix.numbers, np.arange(1, len(names)), {0: matrix.ids or []})


def _one_sample_each(joined: Joined, reading: Reading) -> list[int]:
    ids = joined.matrix.ids
    ranks = [tissue_rank(identifier or "") for identifier in ids] if ids else [0] * len(joined.patients)
    matched = [row for row, own in enumerate(joined.clinical_rows) if own]
    tumours = [row for row in matched if ranks[row] < 2] or matched
    if len(tumours) < len(matched):
        reading.note(f"dropped {len(matched) - len(tumours)} samples of normal tissue, by their barcodes")
    best: dict[Any, int] = {}
    for row in sorted(tumours, key=lambda row: ranks[row]):
        best.setdefault(joined.patients[row], row)
    if len(best) < len(tumours):
        reading.note(
            f"dropped {len(tumours) - len(best)} repeated samples: "
            "a patient counts once, by the primary tumour or else the first"
        )
    return sorted(best.values())


def _outcome_values(
    joined: Joined, endpoint: Endpoint, event_values: Sequence[str], reading: Reading
) -> tuple[Floats, Floats]:
    clinical = joined.clinical
    status = joined.column(endpoint.event)
    cells = status if isinstance(status, list) else [as_text(value) for value in status]
    events = read_events(cells, clinical.names[endpoint.event], clinical.source, event_values, reading)
    for position in endpoint.times:
        if not clinical.is_numeric(position):
            raise not_a_number(clinical.text[position], clinical.names[position], clinical.source)
    times = [np.asarray(joined.column(position)) for position in endpoint.times]
    return np.where(events == 1, times[0], times[-1]), events
