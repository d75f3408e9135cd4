"""The README's figures, taken from the tables in the docs."""

from __future__ import annotations

from pages import read_table


def _span(table: str, column: str) -> str:
    cells = sorted({row[column] for row in read_table(table)}, key=lambda cell: float(cell.rstrip("x")))
    return cells[0] if len(cells) == 1 else f"{cells[0]} to {cells[-1]}"


def _row(table: str, *cells: str) -> dict[str, str]:
    return next(row for row in read_table(table) if set(cells) <= set(row.values()))


def _is_full_pass(row: dict[str, str]) -> bool:
    return row["Variants"] == "500,000" and row["Passes"] == "1"


def headlines() -> str:
    cohorts = {
        row["Method"]: f"{row['Mean C']} with {row['Features']} features" for row in read_table("cohorts-accuracy")
    }
    genome = [_row("scale-genotypes", "500,000", f"`{name}()`") for name in ("SDAR", "BestSubset")]
    goal, single, double = (row["Time"] for row in read_table("scale-genotypes") if _is_full_pass(row))
    heavy = _row("papers-gehan", "200 x 500", "75%")["Squared error"].replace("(", "(the paper: ")
    rows = [
        (
            "Held-out C on eight public cohorts",
            f"`BestSubset` {cohorts['BestSubset']}",
            f"Cox lasso {cohorts['Cox lasso']}; elastic net {cohorts['Cox elastic net']}",
        ),
        ("The same for `SDAR`", _row("cohorts-other-methods", "SDAR")["Mean C"], "0.5 is chance"),
        ("Tuned `PDAS` or `SDAR`, speed-up over abess", _span("speed-active-set", "Speed-up"), "Goal: 20x"),
        ("The same fit, in `X.T @ v` products", _span("speed-active-set", "Fit / `X.T @ v`"), "Goal: 15"),
        ("Certified Gehan lasso path, over penAFT", _span("speed-gehan", "Speed-up on one"), "Goal: 100x"),
        ("`SPES`, over `ahazisis`", _row("speed-spes", "400 x 5,000")["Speed-up"], "Goal: 20x"),
        (
            "5,000 x 500,000 genotypes",
            "; ".join(f"{r['Task']} {r['Time']} in {r['Peak memory']}" for r in genome),
            "Goal: 500 MB",
        ),
        ("One pass over those", f"{single} in single precision, {double} in double", f"Goal: {goal}"),
        ("Time on two Dask workers, over that in process", _span("scale-cluster", "Ratio"), "Goal: 2 at most"),
        ("Squared error of `GehanL0` at 75% censoring", heavy, "Goal: the paper's"),
    ]
    return "| What | survsel | Beside |\n|---|---|---|\n" + "".join(f"| {' | '.join(row)} |\n" for row in rows)
