import importlib.util
import json
import os
import pathlib
import re
import subprocess
import sys
import venv

import pytest

from problems import ROOT


def run(*command, cwd, **environment):
    inherited = {k: v for k, v in os.environ.items() if k not in ("REGATTA_EXECUTABLE", "PYTHONPATH")}
    return subprocess.run(
        command, cwd=cwd, env={**inherited, **environment}, stdout=subprocess.PIPE, text=True, check=True
    ).stdout


@pytest.fixture(scope="module")
def installed(tmp_path_factory):
    """The wheel, and the scripts' folder of an environment that has nothing else."""
    folder = tmp_path_factory.mktemp("wheel")
    run(sys.executable, "-m", "hatchling", "build", "--target", "wheel", "--directory", folder, cwd=ROOT)
    (wheel,) = folder.glob("*.whl")
    venv.create(folder / "venv")
    scripts = folder / "venv" / ("Scripts" if sys.platform == "win32" else "bin")
    run(sys.executable, "-m", "pip", "--python", folder / "venv", "install", "--no-index", wheel, cwd=folder)
    return wheel, scripts


def test_the_readmes_example_is_solved(installed, tmp_path):
    _, scripts = installed
    # OR-Tools is borrowed from this environment, so the test downloads nothing.
    borrowed = pathlib.Path(importlib.util.find_spec("ortools").origin).parents[1]
    example = re.search(r"```python\n(.*?)```", (ROOT / "README.md").read_text(encoding="utf-8"), re.DOTALL)[1]
    printed = run(scripts / "python", "-c", example, cwd=tmp_path, PYTHONPATH=str(borrowed), PATH="")
    assert printed == example.rpartition("# ")[2]
    assert not list(tmp_path.iterdir())


def test_files_need_no_or_tools(installed, tmp_path):
    _, scripts = installed
    program = """if True:
        import regatta, sys
        print(regatta.solve(sys.argv[1]).status)
        try:
            regatta.CpSolver
        except ImportError as error:
            print(error)
    """
    printed = run(scripts / "python", "-c", program, ROOT / "examples/queens.xml", cwd=tmp_path)
    assert printed.startswith("satisfiable\nregatta.CpSolver needs OR-Tools")


def test_there_is_one_version(installed, tmp_path):
    wheel, scripts = installed
    version = wheel.name.split("-")[1]
    assert version != "0.0.0"
    assert run(scripts / "regatta", "--version", cwd=tmp_path) == f"regatta {version}\n"
    assert run(scripts / "python", "-c", "import regatta; print(regatta.__version__)", cwd=tmp_path) == version + "\n"
    run(scripts / "regatta", "minizinc", "install", "--dir", tmp_path, cwd=tmp_path)
    assert json.loads((tmp_path / "regatta.msc").read_text())["version"] == version
