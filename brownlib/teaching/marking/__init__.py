"""Marking handed-in worksheets against their key. Notebooks are read as data, and never run."""
