"""Forecast, assign and mark with the installed brownlib, on names outside ASCII.

CI runs this on Windows and macOS, whose consoles and file names have encodings of their own.
"""

import csv
import subprocess
import sys
import tempfile
from pathlib import Path

SHOPS = ["Київ", "Zürich"]
STUDENTS = ["Олена Шевченко", "José Muñoz"]


def brownlib(*arguments: object) -> bytes:
    command = [sys.executable, "-P", "-m", "brownlib", *map(str, arguments)]
    return subprocess.run(command, check=True, stdout=subprocess.PIPE).stdout


def forecast(folder: Path) -> None:
    rows = [f"{shop},{year},{year - 2000}" for shop in SHOPS for year in range(2011, 2021)]
    sales = folder / "продажі.csv"
    sales.write_text("\n".join(["shop,year,sales", *rows]), "utf-8")
    output = brownlib("forecast", sales, "--by", "shop", "--horizon", 1, "--format", "csv")
    table = csv.DictReader(output.decode("utf-8").splitlines())
    found = {row["shop"]: float(row["value"]) for row in table}
    assert {shop: round(value, 3) for shop, value in found.items()} == dict.fromkeys(SHOPS, 21)


def assign_and_mark(folder: Path) -> None:
    roster, homework, marks = folder / "група.csv", folder / "завдання", folder / "оцінки"
    roster.write_text("\n".join(["name", *STUDENTS]), "utf-8")
    brownlib("assign", "--roster", roster, "--seed", 1, "--out", homework)
    brownlib("mark", homework / "students", "--key", homework / "key", "--out", marks)
    grades = (marks / "grades.csv").read_text("utf-8-sig")
    assert all(name in grades for name in STUDENTS), grades


if __name__ == "__main__":
    with tempfile.TemporaryDirectory(prefix="тест é ") as name:
        forecast(Path(name))
        assign_and_mark(Path(name))
