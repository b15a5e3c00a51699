"""Saves up to two seconds in each program that a test starts. It changes no result."""

import atexit
import gc
import sys

# As `skip_address_parser` does for our own commands.
sys.modules["rfc3987_syntax"] = None
# Every kernel would load its debugger.
sys.modules["debugpy"] = None
# Python would search the loaded libraries for garbage all the time, and again as it exits.
gc.set_threshold(50_000)
atexit.register(gc.freeze)
