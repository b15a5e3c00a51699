"""Accuracy and time of `auto` against statsforecast's AutoETS and the naive forecast on M3.

The error is the mean absolute error over the competition's horizon, divided by the mean absolute
change of the history. Run it in the benchmark environment; `--every 10` takes every tenth series.
"""

import argparse
import time

import numpy as np
import pandas as pd
from statsforecast.models import AutoETS

import brownlib as bl
from brownlib.studies import bootstrap_mean, load_m3, parallel_map

METHODS = {
    "naive": lambda y, period, h: np.full(h, y[-1]),
    "auto": lambda y, period, h: bl.fit(y, "auto", period=period).forecast(h),
    "AutoETS": lambda y, period, h: AutoETS(season_length=period).forecast(y, h)["mean"],
}


def measure(case):
    row = {"frequency": case.frequency}
    scale = np.abs(np.diff(case.history)).mean()
    for name, method in METHODS.items():
        start = time.process_time()
        forecast = np.asarray(method(case.history, case.period, len(case.future)))
        row[f"{name} seconds"] = time.process_time() - start
        row[name] = np.abs(forecast - case.future).mean() / scale
    return row


def summarise(rows):
    line = {"series": len(rows), **{name: f"{rows[name].mean():.3f}" for name in METHODS}}
    for peer in ("naive", "AutoETS"):
        gap = bootstrap_mean(rows["auto"] - rows[peer])
        line[f"auto − {peer}"] = "{:+.3f} [{:+.3f}, {:+.3f}]".format(*gap)
    line["time, auto / AutoETS"] = (
        f"{rows['auto seconds'].sum() / rows['AutoETS seconds'].sum():.1f}"
    )
    return line


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--every", type=int, default=1, metavar="K", help="take every K-th series")
    cases = load_m3(parser.parse_args().every)
    measure(cases[0])  # Keeps the cost of first imports out of the times.
    rows = pd.DataFrame(parallel_map(measure, cases, progress=True))
    groups = [*rows.groupby("frequency", sort=False), ("all", rows)]
    print(pd.DataFrame({name: summarise(group) for name, group in groups}).T.to_string())


if __name__ == "__main__":
    main()
