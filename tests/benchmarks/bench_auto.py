"""Accuracy, intervals and time of `auto` against statsforecast, on M3, M1 and Tourism.

MASE and MSIS are scaled by the mean absolute seasonal difference of the history, and are means over
the competition's horizon. Run it in the benchmark environment.
"""

import argparse
import time
import warnings
from itertools import groupby

import numpy as np
import pandas as pd
from statsforecast.models import AutoETS, DynamicOptimizedTheta

import brownlib as bl
from brownlib.replication.studies import (
    COMPETITIONS,
    bootstrap_mean,
    load_competition,
    parallel_map,
)

BATCH = 25


def timed(function, *arguments, **options):
    start = time.process_time()
    result = function(*arguments, **options)
    return result, time.process_time() - start


def ours(y, period, h):
    return bl.fit(y, period=period).interval(h).to_numpy().T


def auto_ets(y, period, h):
    with warnings.catch_warnings(action="ignore"):
        result = AutoETS(season_length=period).forecast(y, h, level=[95])
    return result["mean"], result["lo-95"], result["hi-95"]


def measure(case):
    y, future, period, h = case.history, case.future, case.period, len(case.future)
    scale = np.abs(y[period:] - y[:-period]).mean()
    row = {"frequency": case.frequency}
    forecasts = {
        "seasonal naive": np.resize(y[-period:], h),
        "DOTheta": DynamicOptimizedTheta(season_length=period).forecast(y, h)["mean"],
        "α to 1": bl.fit(y, period=period, alpha_range=(0, 1)).forecast(h),
    }
    forecasts["combined"] = bl.fit(y, "combined", period=period).forecast(h)
    if case.frequency == "monthly":
        forecasts["last 24"] = bl.fit(y[-24:], period=period).forecast(h)
    for name, method in {"auto": ours, "AutoETS": auto_ets}.items():
        (forecasts[name], lower, upper), row[f"{name} seconds"] = timed(method, y, period, h)
        outside = np.maximum(lower - future, 0) + np.maximum(future - upper, 0)
        row[f"{name} coverage"] = 100 * np.mean(outside == 0)
        row[f"{name} MSIS"] = np.mean(upper - lower + outside * 2 / 0.05) / scale
    return row | {name: np.abs(each - future).mean() / scale for name, each in forecasts.items()}


def measure_batch(cases):
    """The rows of series of one period, with their share of the time of one `fit_many`."""
    rows = [measure(case) for case in cases]
    histories = [case.history for case in cases]
    with warnings.catch_warnings(action="ignore"):
        _, seconds = timed(bl.fit_many, histories, "auto", horizon=12, period=cases[0].period)
    return [row | {"fit_many seconds": seconds / len(cases)} for row in rows]


def measure_all(cases):
    measure(cases[0])  # Keeps the cost of first imports out of the times.
    runs = [list(run) for _, run in groupby(cases, key=lambda case: case.period)]
    batches = [run[at : at + BATCH] for run in runs for at in range(0, len(run), BATCH)]
    results = parallel_map(measure_batch, batches, progress=True)
    return pd.DataFrame([row for rows in results for row in rows])


def summarise(rows):
    def gap(first, second, digits=3):
        mean, low, high = bootstrap_mean((rows[first] - rows[second]).dropna())
        return f"{mean:+.{digits}f} [{low:+.{digits}f}, {high:+.{digits}f}]"

    means, line = rows.mean(numeric_only=True), {"series": len(rows)}
    for name in ("auto", "combined", "AutoETS", "DOTheta", "seasonal naive"):
        line[f"MASE, {name}"] = f"{means[name]:.3f}"
    for peer in ("AutoETS", "DOTheta", "α to 1"):
        line[f"auto − {peer}"] = gap("auto", peer)
    for score, digits in [("coverage", 1), ("MSIS", 2)]:
        pair = f"auto {score}", f"AutoETS {score}"
        line[f"{score}, auto and AutoETS"] = ", ".join(f"{means[each]:.{digits}f}" for each in pair)
        line[f"{score}, auto − AutoETS"] = gap(*pair, digits)
    if rows["last 24"].notna().all():
        line["MASE, last 24 values"] = f"{means['last 24']:.3f}"
        line["last 24 − seasonal naive"] = gap("last 24", "seasonal naive")
    peer = means["AutoETS seconds"]
    line["AutoETS, ms"] = f"{1000 * peer:.1f}"
    for name in ("auto", "fit_many"):
        seconds = means[f"{name} seconds"]
        line[f"{name}, ms and times as fast"] = f"{1000 * seconds:.2f}, {peer / seconds:.1f}"
    return line


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--every", type=int, default=1, metavar="K", help="take every K-th series")
    every = parser.parse_args().every
    for name in COMPETITIONS:
        rows = measure_all(load_competition(name, every))
        groups = [*rows.groupby("frequency", sort=False), (f"all of {name}", rows)]
        table = pd.DataFrame({label: summarise(group) for label, group in groups})
        print(table.fillna("").to_string(), end="\n\n", flush=True)


if __name__ == "__main__":
    main()
