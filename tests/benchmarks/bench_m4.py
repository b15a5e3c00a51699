"""Accuracy and intervals of `auto` on the hourly and weekly series of M4, as M4 scores them.

FOLDER holds the competition's Hourly-train.csv, Hourly-test.csv, Weekly-train.csv and
Weekly-test.csv, which may be gzipped. `auto` was designed on every third series, from the first.
"""

import argparse
from pathlib import Path

import numpy as np
import pandas as pd

import brownlib as bl
from brownlib.replication.studies import Case, bootstrap_mean, parallel_map

PERIODS = {"Hourly": 24, "Weekly": 52}
# The lag of the differences by which M4 scales the errors, and of its naive benchmark.
LAGS = {"Hourly": 24, "Weekly": 1}


def load(folder, frequency):
    histories, futures = (
        pd.read_csv(next(folder.glob(f"{frequency}-{part}.csv*")), index_col=0).to_numpy()
        for part in ("train", "test")
    )
    return [
        Case(frequency, PERIODS[frequency], history[~np.isnan(history)], future)
        for history, future in zip(histories, futures, strict=True)
    ]


def measure(case):
    y, future, lag = case.history, case.future, LAGS[case.frequency]
    scale = np.abs(y[lag:] - y[:-lag]).mean()
    row = {"MASE naive": np.abs(np.resize(y[-lag:], len(future)) - future).mean() / scale}
    for model in ("combined", "auto"):
        value, lower, upper = bl.fit(y, model, period=case.period).interval(len(future)).T.values
        outside = np.maximum(lower - future, 0) + np.maximum(future - upper, 0)
        row[f"MASE {model}"] = np.abs(value - future).mean() / scale
        row[f"MSIS {model}"] = np.mean(upper - lower + outside * 2 / 0.05) / scale
        row[f"coverage {model}"] = 100 * np.mean(outside == 0)
    return row


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, metavar="FOLDER")
    parser.add_argument("--design", action="store_true", help="only the series of the design")
    args = parser.parse_args()
    for frequency in PERIODS:
        cases = load(args.folder, frequency)
        rows = pd.DataFrame(parallel_map(measure, cases[::3] if args.design else cases))
        groups = {"design": rows}
        if not args.design:
            groups = {"design": rows[::3], "the rest": rows.drop(rows.index[::3]), "all": rows}
        table = pd.DataFrame({name: group.mean() for name, group in groups.items()})
        print(f"{frequency}, {len(rows)} series", table.round(3).to_string(), sep="\n")
        for name, group in groups.items():
            gap, low, high = bootstrap_mean((group["MASE auto"] - group["MASE combined"]).values)
            print(f"auto − combined, {name}: {gap:+.3f} [{low:+.3f}, {high:+.3f}]")


if __name__ == "__main__":
    main()
