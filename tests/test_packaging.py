import re
import subprocess
import sys
import tomllib
import zipfile

import pytest
import yaml
from hatchling.builders.wheel import WheelBuilder
from packaging.requirements import Requirement

from brownlib.replication.locations import CHECKOUT

PROJECT = tomllib.loads((CHECKOUT / "pyproject.toml").read_text("utf-8"))["project"]
EXTRAS = PROJECT["optional-dependencies"]


def test_the_conda_environment_agrees_with_pyproject():
    *listed, pip = yaml.safe_load((CHECKOUT / "environment.yml").read_text())["dependencies"]
    # pip supplies what conda-forge may lack, as it installs the project.
    wanted = {*PROJECT["dependencies"], *EXTRAS["lab"]} - {"sphinx-mathjax-offline>=0.0.2"}
    assert set(listed) == {"python" + PROJECT["requires-python"], "pip", *wanted}
    assert pip == {"pip": [f"-e .[{','.join(name for name in EXTRAS if name != 'lab')}]"]}


@pytest.mark.parametrize(
    ("lock", "extras"), [("requirements.lock", EXTRAS), ("requirements-bench.lock", ["studies"])]
)
def test_a_lock_file_meets_the_requirements_and_names_no_host(lock, extras):
    text = (CHECKOUT / lock).read_text()
    pinned = dict(re.findall(r"^([\w.-]+)==(\S+)", text, re.MULTILINE))
    for line in PROJECT["dependencies"] + [line for name in extras for line in EXTRAS[name]]:
        wanted = Requirement(line)
        assert pinned[wanted.name] in wanted.specifier
    assert "://" not in text


def test_the_wheel_replicates_outside_the_checkout(tmp_path):
    [wheel] = WheelBuilder(str(CHECKOUT)).build(directory=str(tmp_path), versions=["standard"])
    with zipfile.ZipFile(wheel) as archive:
        archive.extractall(tmp_path / "site")
    inside = tmp_path / "site/brownlib"
    assert len(list(inside.glob("notebooks/**/*.ipynb"))) == len(
        [p for p in CHECKOUT.glob("notebooks/**/*.ipynb") if ".ipynb_checkpoints" not in p.parts]
    )
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("PYTHONPATH", str(inside.parent))
        command = [sys.executable, "-m", "brownlib", "replicate", "wade", "--out", "out"]
        subprocess.run(command, cwd=tmp_path, check=True)
    assert (tmp_path / "out/index.html").exists()
    assert len(list(tmp_path.glob("out/figures/wade/*.png"))) == 5
