"""The errors that a command reports without a traceback."""


class RunError(Exception):
    """Work that was rightly asked for has failed, as when a notebook stops in a cell."""
