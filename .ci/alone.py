"""Run a command once no other `make` is writing in this checkout: alone.py COMMAND..."""

import fcntl
import os
import sys

# The system releases the lock when the command ends, however it ends.
lock = os.open("Makefile", os.O_RDONLY)
try:
    fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
except BlockingIOError:
    print("Waiting for another make in this checkout.", file=sys.stderr, flush=True)
    fcntl.flock(lock, fcntl.LOCK_EX)
except OSError:
    pass  # Some network drives have no locks.
os.set_inheritable(lock, True)
os.execvp(sys.argv[1], sys.argv[1:])
