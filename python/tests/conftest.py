import os
import subprocess

import pytest

from problems import ROOT


@pytest.fixture(scope="session", autouse=True)
def executable(tmp_path_factory):
    """Builds the command of this checkout, unless REGATTA_EXECUTABLE names one."""
    if "REGATTA_EXECUTABLE" not in os.environ:
        folder = tmp_path_factory.mktemp("bin")
        subprocess.run(["go", "build", "-o", folder, "./cmd/regatta"], cwd=ROOT, check=True)
        os.environ["REGATTA_EXECUTABLE"] = str(next(folder.iterdir()))
