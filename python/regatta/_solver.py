"""CP-SAT's solver class, answered by Regatta."""

from __future__ import annotations

import contextlib
import os
import pathlib
import sys
import tempfile
import time
from collections.abc import Callable, Iterable, Iterator

from ortools.sat.python import cp_model
from ortools.sat.python.cp_model_helper import CpSolverResponse, CpSolverStatus

from . import _callback, _parameters
from ._process import Exchange, Json, ignore, ignoring_system_errors
from ._results import Culprit, Explanation, Pool, Solution, response_from

# OR-Tools gives a model's binary form only as a file. The text form needs none, but is
# 15 times slower to make, so it serves up to this many variables and constraints.
_MOST_AS_TEXT = 200

_ORIGINAL = cp_model.CpSolver


def _serialise(model: cp_model.CpModel) -> tuple[bytes, bool]:
    """Returns the model's bytes, and whether they are text."""
    proto = model.proto
    if len(proto.variables) + len(proto.constraints) > _MOST_AS_TEXT:
        with ignoring_system_errors(), tempfile.TemporaryDirectory(prefix="regatta-") as folder:
            file = pathlib.Path(folder, "model.pb")
            if model.export_to_file(str(file)):
                return file.read_bytes(), False
    return str(proto).encode(), True


class CpSolver(cp_model.CpSolver):
    """Takes the place of cp_model.CpSolver, from which it inherits the ways to read a solution."""

    def __init__(self) -> None:
        super().__init__()
        self.mix: str = ""
        """The strategies to race, as for `regatta --mix`."""
        self.report: str | os.PathLike[str] | None = None
        """The file to which solve writes an HTML report."""
        self.__response: CpSolverResponse | None = None
        self.__exchanges: set[Exchange] = set()

    def solve(
        self,
        model: cp_model.CpModel,
        solution_callback: cp_model.CpSolverSolutionCallback | None = None,
    ) -> CpSolverStatus:
        """Solves the model. Callbacks run on this thread."""
        self.__response = None
        log: list[str] = []
        if self.parameters.log_search_progress:
            log.append(self.__log("Parameters: " + str(self.parameters).replace("\n", " ")))
        with self.__exchange() as exchange:
            show = None if solution_callback is None else _callback.attach(solution_callback, exchange.stop)

            def on_event(event: Json) -> None:
                if "solution" in event and show is not None:
                    show(response_from(event["solution"]))
                elif "bound" in event and self.best_bound_callback is not None:
                    self.best_bound_callback(event["bound"])
                elif "log" in event:
                    log.append(self.__log(event["log"]))

            request = {
                "kind": "solve",
                "solutions": show is not None,
                "bounds": self.best_bound_callback is not None,
                "report": self.report and os.path.abspath(self.report),
            }
            answer = self.__ask(exchange, request, model, on_event)
        response = response_from(answer["response"])
        for values in answer.get("additional", ()):
            response.additional_solutions.add().values.extend(values)
        if self.parameters.log_to_response:
            response.solve_log = "".join(line + "\n" for line in log)
        self.__response = response
        return CpSolverStatus(answer["response"]["status"])

    def explain(self, model: cp_model.CpModel) -> Explanation:
        """Finds a minimal set of the model's constraints that cannot hold together."""
        with self.__exchange() as exchange:
            found = self.__ask(exchange, {"kind": "explain"}, model)["explanation"]
        culprits = [
            Culprit(c["index"] if c["index"] >= 0 else None, c.get("name", ""), c["kind"], c["text"])
            for c in found.get("constraints", ())
        ]
        return Explanation(CpSolverStatus(found["status"]), culprits, found["minimal"])

    def pool(
        self,
        model: cp_model.CpModel,
        size: int,
        *,
        distance: int = 1,
        over: Iterable[cp_model.IntVar] | None = None,
    ) -> Pool:
        """Finds the best `size` solutions, every two of which differ in `distance` of the variables `over`."""
        if size < 1 or distance < 1:
            raise ValueError("a pool needs a size and a distance of 1 or more")
        indices = None if over is None else [variable.index for variable in over]
        request = {"kind": "pool", "pool_size": int(size), "distance": int(distance), "over": indices}
        with self.__exchange() as exchange:
            found = self.__ask(exchange, request, model)["pool"]
        return Pool([Solution(response_from(s)) for s in found.get("solutions", ())], found["complete"])

    def stop_search(self) -> None:
        """Ends the search, from any thread or from a callback."""
        for exchange in self.__exchanges.copy():
            exchange.stop()

    def status_name(self, status: int | CpSolverStatus | None = None) -> str:
        """Returns the name of a status, by default that of the last solve."""
        return str(CpSolverStatus(int(self._checked_response.status if status is None else status)).name)

    @property
    def solve_info(self) -> str:
        """The strategy that found the solution, or why the model is invalid."""
        return self.solution_info()

    @property
    def _checked_response(self) -> CpSolverResponse:
        if self.__response is None:
            raise RuntimeError("solve() has not been called.")
        return self.__response

    @contextlib.contextmanager
    def __exchange(self) -> Iterator[Exchange]:
        exchange = Exchange()
        self.__exchanges.add(exchange)
        try:
            yield exchange
        finally:
            self.__exchanges.discard(exchange)

    def __ask(
        self,
        exchange: Exchange,
        request: Json,
        model: cp_model.CpModel,
        on_event: Callable[[Json], None] = ignore,
    ) -> Json:
        start = time.perf_counter()
        parameters = _parameters.honoured(str(self.parameters))
        data, text = _serialise(model)
        request.update(parameters=parameters, mix=self.mix, text=text, elapsed=time.perf_counter() - start)
        return exchange.run(request, data, on_event)

    def __log(self, message: str) -> str:
        line = self.parameters.log_prefix + message
        if self.parameters.log_to_stdout:
            print(line, flush=True)
        if self.log_callback is not None:
            self.log_callback(line)
        return line


def patch() -> contextlib.ExitStack[bool | None]:
    """Makes every user of cp_model.CpSolver, such as CPMpy and PyJobShop, get Regatta's.

    That lasts for good or, in a `with` statement, until the block ends.
    """
    undo = contextlib.ExitStack()
    if cp_model.CpSolver is not CpSolver:
        _rebind(_ORIGINAL, CpSolver)
        undo.callback(_rebind, CpSolver, _ORIGINAL)
    return undo


def _rebind(old: type, new: type) -> None:
    """Replaces the class in cp_model, and in each module that has imported it by name."""
    for name, module in list(sys.modules.items()):
        names = getattr(module, "__dict__", {})
        if names.get("CpSolver") is old and name.partition(".")[0] != __package__:
            names["CpSolver"] = new
