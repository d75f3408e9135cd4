"""Small files in the shapes that users have."""

import numpy as np
import pandas as pd

from support import simulate
from survsel._cli import main
from survsel.io import Reading, read_cohort


def clean_table(n=60, p=6):
    X, y = simulate(n=n, p=p)
    table = pd.DataFrame(X.round(4), columns=["ÉGFR", *(f"g{j}" for j in range(1, p))])
    table.insert(0, "sample", [f"S{row:03}" for row in range(n)])
    table.insert(1, "time", y["time"].round(4))
    table.insert(2, "event", y["event"].astype(int))
    return table


def split_files(folder, table, **clinical):
    """Features in rows, and a shuffled clinical table."""
    table.drop(columns=["time", "event"]).set_index("sample").T.rename_axis("gene").to_csv(folder / "x.tsv", sep="\t")
    table[["sample", "time", "event"]].assign(**clinical).sample(frac=1, random_state=0).to_csv(
        folder / "y.csv", index=False
    )
    return folder / "x.tsv", folder / "y.csv"


def read(*paths, reading=(), **arguments):
    """The cohort, and all that was said about it."""
    notes = []
    return read_cohort(*paths, reading=Reading(note=notes.append, **dict(reading)), **arguments), "\n".join(notes)


def assert_reads_as(cohort, table):
    features = table.drop(columns=["sample", "time", "event"])
    assert cohort.X.columns == list(features)
    np.testing.assert_allclose(np.asarray(cohort.X), features, atol=1e-6)
    np.testing.assert_allclose(cohort.y["time"], table["time"])
    np.testing.assert_array_equal(cohort.y["event"], table["event"])


def run(capsys, *arguments):
    code = main([str(argument) for argument in arguments])
    return code, *capsys.readouterr()
