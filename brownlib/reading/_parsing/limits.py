"""How much the reader takes. Each limit is checked before the work that it guards."""

from brownlib._base.errors import InputError

MAX_BYTES = 100_000_000
MAX_UNPACKED_BYTES = 500_000_000
MAX_CELLS = 30_000_000
# A full worksheet: room for the longest series with its title and header.
MAX_ROWS = 1_048_576
MAX_COLUMNS = 16_384

COPY_THE_SERIES = "Copy the dates and the values to a file of their own."


def check_size(rows: int, cells: int) -> None:
    if rows > MAX_ROWS:
        raise InputError(
            f"it has {rows:,} rows; the limit is {MAX_ROWS:,}. Keep only the newest rows."
        )
    if cells > MAX_CELLS:
        raise InputError(f"it spans {cells:,} cells; the limit is {MAX_CELLS:,}. {COPY_THE_SERIES}")
