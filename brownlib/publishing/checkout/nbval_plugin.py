"""A pytest plugin that gives nbval the runner's kernels, and the runner's patience.

nbval's own kernels race for ports, read the user's settings, and get five seconds for an output.
"""

import shutil
import tempfile
import weakref
from pathlib import Path
from typing import Any

import nbval.kernel
import pytest
from nbval.plugin import IPyNbCell

from brownlib.replication import kernels


def pytest_configure(config: pytest.Config) -> None:
    if not config.option.nbval:
        return
    # On a new machine the first kernel would build the font cache, and say so if that is slow.
    import matplotlib.font_manager  # noqa: F401

    nbval.kernel.start_new_kernel = _start
    # This check allows ten seconds. `wait_for_ready` has already made it.
    nbval.kernel.RunningKernel._ensure_iopub_up = lambda self: None


def pytest_runtest_setup(item: pytest.Item) -> None:
    if isinstance(item, IPyNbCell):
        item.output_timeout = kernels.PATIENCE


def _start(cwd: str, **_: Any) -> tuple[Any, Any]:
    folder = Path(tempfile.mkdtemp())
    kernel = kernels.Kernel(folder)
    weakref.finalize(kernel, shutil.rmtree, folder, ignore_errors=True)
    with kernels.launch_options(folder) as options:
        kernel.start_kernel(cwd=cwd, **options)
    client = kernel.client()
    client.start_channels()
    try:
        client.wait_for_ready(timeout=kernels.PATIENCE)
    except RuntimeError as error:
        client.stop_channels()
        kernel.shutdown_kernel(now=True)
        cause = kernels.last_words(folder) or error
        raise RuntimeError(f"the Python kernel did not start: {cause}") from None
    return kernel, client
