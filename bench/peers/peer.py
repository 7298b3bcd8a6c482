"""peer.py cp-sat|highs FOLDER FILE SECONDS WORKERS SEED

Runs the Python package ortools or highspy on its own form of FILE, which is FOLDER/NAME.pb.txt (a
CpModelProto in text) or FOLDER/NAME.mps, and prints the answer as MiniZinc does.
"""

import math
import pathlib
import signal
import sys
import time

began = time.monotonic()


def left() -> float:
    return max(float(seconds) - (time.monotonic() - began), 0.01)


def print_solution(objective: float | None) -> None:
    if objective is not None:
        print(f"_objective = {round(objective)};")
    print("----------", flush=True)


def print_end(optimal: bool, infeasible: bool, solved: bool, bound: float | None) -> None:
    if bound is not None and math.isfinite(bound):
        print(f"%%%mzn-stat: objectiveBound={round(bound)}")
    if infeasible:
        print("=====UNSATISFIABLE=====")
    elif optimal:
        print("==========")
    elif not solved:
        print("=====UNKNOWN=====")


def cp_sat(stem: pathlib.Path) -> None:
    from ortools.sat.python import cp_model

    model = cp_model.CpModel()
    model.proto.parse_text_format(pathlib.Path(f"{stem}.pb.txt").read_text())
    optimising = model.has_objective()

    class Printer(cp_model.CpSolverSolutionCallback):
        def on_solution_callback(self) -> None:
            print_solution(self.objective_value if optimising else None)

    solver = cp_model.CpSolver()
    solver.parameters.num_workers = int(workers)
    solver.parameters.random_seed = int(seed)
    solver.parameters.max_time_in_seconds = left()
    status = solver.solve(model, Printer())
    if status == cp_model.MODEL_INVALID:
        sys.exit(model.validate())
    bound = solver.best_objective_bound if optimising else None
    print_end(status == cp_model.OPTIMAL, status == cp_model.INFEASIBLE, status == cp_model.FEASIBLE, bound)


def highs(stem: pathlib.Path) -> None:
    import highspy  # type: ignore[import-not-found]

    # HiGHS ends just after its own limit, and the runner's signal would lose its bound.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    solver = highspy.Highs()
    solver.setOptionValue("output_flag", False)
    if solver.readModel(f"{stem}.mps") == highspy.HighsStatus.kError:
        sys.exit(f"cannot read {stem}.mps")
    for option, value in {
        "threads": int(workers),
        "random_seed": int(seed),
        "mip_rel_gap": 0.0,
        "time_limit": left(),
    }.items():
        solver.setOptionValue(option, value)
    solver.cbMipImprovingSolution += lambda event: print_solution(event.data_out.objective_function_value)
    solver.run()
    status, info = solver.getModelStatus(), solver.getInfo()
    solved = info.primal_solution_status == highspy.SolutionStatus.kSolutionStatusFeasible
    if solved:
        print_solution(info.objective_function_value)  # presolve finds some without the callback
    print_end(
        status == highspy.HighsModelStatus.kOptimal,
        status == highspy.HighsModelStatus.kInfeasible,
        solved,
        info.mip_dual_bound if info.valid else None,
    )


if len(sys.argv) != 7:
    sys.exit(__doc__)
name, folder, file, seconds, workers, seed = sys.argv[1:]
{"cp-sat": cp_sat, "highs": highs}[name](pathlib.Path(folder, pathlib.Path(file).stem))
