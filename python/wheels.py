"""Builds wheels that hold the regatta command.

`python python/wheels.py [FOLDER]` builds one for each platform, by default in dist/.
pip, which builds one, loads this file for its hook.
"""

import os
import pathlib
import shutil
import subprocess
import sys
import sysconfig
import tempfile
from typing import Any

ROOT = pathlib.Path(__file__).resolve().parent.parent

# By Go's name for the platform. The command is static, so on Linux any C library will do.
TAGS = {
    "linux/amd64": "manylinux2014_x86_64.musllinux_1_1_x86_64",
    "linux/arm64": "manylinux2014_aarch64.musllinux_1_1_aarch64",
    "darwin/amd64": "macosx_12_0_x86_64",
    "darwin/arm64": "macosx_12_0_arm64",
    "windows/amd64": "win_amd64",
    "windows/arm64": "win_arm64",
}


def build_command(folder: str) -> tuple[pathlib.Path, str]:
    """Builds the command for the platform that GOOS and GOARCH name. Returns it, and the wheel's tag."""
    if shutil.which("go") is None:
        raise RuntimeError("building Regatta needs Go (https://go.dev/dl); a wheel does not")
    build = ["go", "build", "-trimpath", "-buildvcs=false", "-ldflags=-s -w", "-o", folder, "./cmd/regatta"]
    subprocess.run(build, cwd=ROOT, env={**os.environ, "CGO_ENABLED": "0"}, check=True)
    platform = "/".join(subprocess.check_output(["go", "env", "GOOS", "GOARCH"], cwd=ROOT, text=True).split())
    native = sysconfig.get_platform().replace("-", "_").replace(".", "_")
    return next(pathlib.Path(folder).iterdir()), "py3-none-" + TAGS.get(platform, native)


def build_all(folder: str) -> None:
    for platform in TAGS:
        system, architecture = platform.split("/")
        wheel = [sys.executable, "-m", "pip", "wheel", "--no-deps", "--wheel-dir", folder, str(ROOT)]
        subprocess.run(wheel, env={**os.environ, "GOOS": system, "GOARCH": architecture}, check=True)


if __name__ == "__main__":
    build_all(sys.argv[1] if len(sys.argv) > 1 else str(ROOT / "dist"))
else:
    from hatchling.builders.hooks.plugin.interface import BuildHookInterface

    class Hook(BuildHookInterface[Any]):
        """Puts the command among the wheel's scripts."""

        def initialize(self, version: str, build_data: dict[str, Any]) -> None:
            self._folder = tempfile.TemporaryDirectory()
            command, tag = build_command(self._folder.name)
            build_data.update(tag=tag, pure_python=False)
            build_data["shared_scripts"][str(command)] = command.name

        def finalize(self, version: str, build_data: dict[str, Any], artifact_path: str) -> None:
            self._folder.cleanup()
