"""Lets a CpSolverSolutionCallback see Regatta's solutions.

Its methods end in a C++ base class, whose response only CP-SAT can set. So the
object is given a subclass of its class, in which _Redirect comes before that base.
The user's own methods, and their calls of super(), work as they did.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from ortools.sat.python.cp_model_helper import CpSolverResponse, ResponseHelper, SolutionCallback


def _field(name: str) -> Callable[[_Redirect], Any]:
    return lambda self: getattr(self.Response(), name)


class _Redirect(SolutionCallback):
    _regatta_response: CpSolverResponse | None
    _regatta_stop: Callable[[], None]

    def HasResponse(self) -> bool:
        return self._regatta_response is not None

    def Response(self) -> CpSolverResponse:
        return self._regatta_response or CpSolverResponse()

    def StopSearch(self) -> None:
        self._regatta_stop()

    def Value(self, expression: Any) -> int:
        return ResponseHelper.value(self.Response(), expression)

    def FloatValue(self, expression: Any) -> float:
        return ResponseHelper.float_value(self.Response(), expression)

    def BooleanValue(self, literal: Any) -> bool:
        return ResponseHelper.boolean_value(self.Response(), literal)

    def SolutionIntegerValue(self, index: int) -> int:
        values = self.Response().solution
        return int(values[index] if index >= 0 else -values[~index])

    def SolutionBooleanValue(self, index: int) -> bool:
        values = self.Response().solution
        return bool(values[index] if index >= 0 else not values[~index])

    ObjectiveValue = _field("objective_value")
    BestObjectiveBound = _field("best_objective_bound")
    NumBooleans = _field("num_booleans")
    NumBranches = _field("num_branches")
    NumConflicts = _field("num_conflicts")
    NumBinaryPropagations = _field("num_binary_propagations")
    NumIntegerPropagations = _field("num_integer_propagations")
    DeterministicTime = _field("deterministic_time")
    UserTime = _field("user_time")
    WallTime = _field("wall_time")


def _redirected(own: type[SolutionCallback]) -> type[SolutionCallback]:
    for subclass in own.__subclasses__():
        if subclass.__bases__ == (own, _Redirect):
            return subclass

    def called_by_cp_sat(self: SolutionCallback) -> None:
        self.__class__ = own
        self.OnSolutionCallback()

    members = {"OnSolutionCallback": called_by_cp_sat, "__module__": own.__module__}
    return type(own.__name__, (own, _Redirect), members)


def attach(callback: SolutionCallback, stop: Callable[[], None]) -> Callable[[CpSolverResponse], None]:
    """Returns the function that shows a solution to the callback.

    The callback keeps its last solution afterwards, until CP-SAT itself gives it one.
    """
    own: type[SolutionCallback] = type(callback).__bases__[0] if isinstance(callback, _Redirect) else type(callback)
    if not isinstance(callback, SolutionCallback):
        raise TypeError(f"the callback must be a CpSolverSolutionCallback, not {own.__name__}")
    callback.__class__ = _redirected(own)
    state = vars(callback)
    state.update(_regatta_response=None, _regatta_stop=stop)

    def show(response: CpSolverResponse) -> None:
        state["_regatta_response"] = response
        own.OnSolutionCallback(callback)

    return show
