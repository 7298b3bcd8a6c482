"""Solving a file, as the command does."""

from __future__ import annotations

import dataclasses
import json
import os
from typing import Literal

from ._process import Exchange, Json

_Path = str | os.PathLike[str]
_Values = dict[str, int | float | str]


@dataclasses.dataclass(frozen=True)
class Result:
    """The answer for a file."""

    status: Literal["optimum", "satisfiable", "unsatisfiable", "unknown"]
    complete: bool
    """The question was fully answered, rather than cut short."""
    objective: float | None
    bound: float | None
    solution: _Values | None
    """The best solution, by the names of the variables."""
    all_solutions: list[_Values]
    json: Json = dataclasses.field(repr=False)
    """All that `regatta --json` prints."""


def solve(
    path: _Path,
    *,
    time_limit: float | None = None,
    workers: int | None = None,
    seed: int | None = None,
    gap: float | None = None,
    mix: str | None = None,
    all_solutions: bool = False,
    hint: _Path | None = None,
    report: _Path | None = None,
) -> Result:
    """Solves any file that the command reads. The options are its flags, with time in seconds."""
    flags = {
        "time-limit": time_limit,
        "workers": workers,
        "seed": seed,
        "gap": gap,
        "mix": mix,
        "all": all_solutions,
        "hint": hint and os.path.abspath(hint),
        "report": report and os.path.abspath(report),
    }
    args = ["--json", *(f"--{flag}={value}" for flag, value in flags.items() if value is not None)]
    request = {"kind": "command", "args": [*args, os.path.abspath(path)], "parameters": {"catch_sigint_signal": True}}
    printed = json.loads(Exchange().run(request)["output"])
    return Result(
        status=printed["status"],
        complete=printed["complete"],
        objective=printed.get("objective"),
        bound=printed.get("bound"),
        solution=printed.get("solution"),
        all_solutions=printed.get("all_solutions", []),
        json=printed,
    )
