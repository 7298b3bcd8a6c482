"""The Regatta constraint solver, for models written for OR-Tools' CP-SAT and for files.

    solver = regatta.CpSolver()  # was cp_model.CpSolver()

Only `solve`, which takes a file, works without OR-Tools.
"""

import importlib.metadata
from typing import TYPE_CHECKING

from ._file import Result, solve
from ._process import SolverError

if TYPE_CHECKING:
    from ._results import Culprit, Explanation, Pool, Solution
    from ._solver import CpSolver, patch

__all__ = ["CpSolver", "Culprit", "Explanation", "Pool", "Result", "Solution", "SolverError", "patch", "solve"]

if not TYPE_CHECKING:

    def __getattr__(name):
        """Imports OR-Tools only for the names that need it."""
        if name == "__version__":
            return importlib.metadata.version(__name__)
        if name not in __all__:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        try:
            solver = importlib.import_module("._solver", __name__)
        except ImportError as error:
            raise ImportError(f"regatta.{name} needs OR-Tools 9.15: pip install ortools==9.15.*") from error
        globals()[name] = getattr(solver, name)
        return globals()[name]
