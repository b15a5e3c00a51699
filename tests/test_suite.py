"""The suite itself gives the same answer on every machine and in every process."""

import os
import subprocess
import sys
from itertools import groupby

import pytest

from brownlib.replication.locations import CHECKOUT
from tests.chromium import working_chromium


def test_another_process_at_another_time_collects_the_same_tests_in_the_same_order(request):
    command = [sys.executable, "-m", "pytest", "--collect-only", "-q", "-p", "no:cacheprovider"]
    environment = os.environ | {"PYTHONHASHSEED": "random"}
    run = subprocess.run(command, cwd=CHECKOUT, env=environment, capture_output=True, check=True)
    theirs = [line for line in run.stdout.decode().splitlines() if "::" in line]
    assert len(theirs) > 100
    ours = [item.nodeid for item in request.session.items if item.path.suffix == ".py"]
    # This process may have been asked for some of the files only, and in any order.
    places = {name: place for place, name in enumerate(theirs)}
    for _, of_one_file in groupby(ours, lambda name: name.partition("::")[0]):
        found = [places[name] for name in of_one_file]
        assert found == sorted(found)


@pytest.mark.parametrize(
    ("script", "works"),
    [
        pytest.param("#!/bin/sh\necho 'requires the chromium snap' >&2; exit 1", False, id="snap"),
        pytest.param("#!/bin/sh\nexit 0", False, id="silent"),
        pytest.param("", False, id="empty"),
        pytest.param("#!/bin/sh\necho 'Chromium 140.0.1.2 built on Debian'", True, id="real"),
    ],
)
def test_a_stub_is_not_taken_for_chromium(tmp_path, monkeypatch, script, works):
    program = tmp_path / "chromium-browser"
    program.write_text(script)
    program.chmod(0o755)
    monkeypatch.setenv("PATH", str(tmp_path))
    assert working_chromium() == (str(program) if works else None)
