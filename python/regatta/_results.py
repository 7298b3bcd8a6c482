"""What CpSolver returns."""

from __future__ import annotations

import dataclasses

from ortools.sat.python import cp_model
from ortools.sat.python.cp_model_helper import CpSolverResponse, CpSolverStatus, ResponseHelper

from ._process import Json


def response_from(fields: Json) -> CpSolverResponse:
    """Builds a response from fields that have its names."""
    response = CpSolverResponse()
    for name, value in fields.items():
        if isinstance(value, list):
            getattr(response, name).extend(value)
        else:
            setattr(response, name, CpSolverStatus(value) if name == "status" else value)
    response.user_time = response.wall_time  # as in CP-SAT
    return response


class Solution:
    """One solution of a pool."""

    def __init__(self, response: CpSolverResponse) -> None:
        self._response = response

    @property
    def objective_value(self) -> float:
        """The value of the objective, or 0 without one."""
        return self._response.objective_value

    def value(self, expression: cp_model.LinearExprT) -> int:
        """Returns the value of an integer expression."""
        return ResponseHelper.value(self._response, expression)

    def float_value(self, expression: cp_model.LinearExprT) -> float:
        """Returns the value of an expression with any coefficients."""
        return ResponseHelper.float_value(self._response, expression)

    def boolean_value(self, literal: cp_model.LiteralT) -> bool:
        """Returns the value of a literal."""
        return ResponseHelper.boolean_value(self._response, literal)


@dataclasses.dataclass(frozen=True)
class Pool:
    """Several solutions of one model, the best first."""

    solutions: list[Solution]
    complete: bool
    """Each is proved the best of those far enough from the ones before it, and none is missing."""


@dataclasses.dataclass(frozen=True)
class Culprit:
    """One constraint of an explanation."""

    index: int | None
    """Its place in the model, as Constraint.index. None for an assumption or a fixed hint."""
    name: str
    kind: str
    text: str

    def __str__(self) -> str:
        place = "" if self.index is None else f" #{self.index}"
        return f"{self.name or self.kind + place}: {self.text}"


@dataclasses.dataclass(frozen=True)
class Explanation:
    """Constraints that cannot hold together within the variables' domains."""

    status: CpSolverStatus
    """INFEASIBLE, or FEASIBLE if there is nothing to explain, or UNKNOWN after an early stop."""
    constraints: list[Culprit]
    minimal: bool
    """Without any one of them, the rest can hold. False if a limit came first."""

    def __str__(self) -> str:
        return "\n".join(map(str, self.constraints)) or self.status.name
