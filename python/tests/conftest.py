import os

import pytest

import wheels


@pytest.fixture(scope="session", autouse=True)
def executable(tmp_path_factory):
    """Builds the command of this checkout, unless REGATTA_EXECUTABLE names one."""
    if "REGATTA_EXECUTABLE" not in os.environ:
        command, _ = wheels.build_command(str(tmp_path_factory.mktemp("bin")))
        os.environ["REGATTA_EXECUTABLE"] = str(command)
