import itertools
import re
import threading

import pytest
from ortools.sat.python import cp_model

import regatta
from problems import Recorder, endless, knapsack, knapsack_worths, permutations, solver_with


@pytest.mark.parametrize("workers", [0, 3])
def test_an_enumeration_shows_each_solution_once(workers):
    model, xs = permutations(5)
    recorder = Recorder(xs)
    assert solver_with(num_workers=workers).SearchForAllSolutions(model, recorder) == cp_model.OPTIMAL
    assert sorted(recorder.seen) == list(itertools.permutations(range(5)))


@pytest.mark.parametrize("workers", [1, 3])
def test_no_solution_follows_a_stop_from_the_callback(workers):
    model, xs = permutations(4)
    recorder = Recorder(xs, lambda r: len(r.seen) == 23 and r.stop_search())
    solver = solver_with(enumerate_all_solutions=True, num_workers=workers)
    assert solver.solve(model, recorder) == cp_model.FEASIBLE
    assert len(recorder.seen) == 23
    assert tuple(solver.response_proto.solution) == recorder.seen[-1]

    model, marks = endless()
    recorder = Recorder(marks, lambda _: solver.stop_search())
    assert solver.solve(model, recorder) == cp_model.FEASIBLE
    assert recorder.objectives == [solver.objective_value]


def test_another_thread_stops_the_search():
    model, marks = endless()
    solver, found = regatta.CpSolver(), threading.Event()
    stopper = threading.Thread(target=lambda: found.wait() and solver.stop_search())
    stopper.start()
    recorder = Recorder(marks, lambda _: found.set())
    assert solver.solve(model, recorder) == cp_model.FEASIBLE
    stopper.join()
    assert solver.best_objective_bound < solver.objective_value == recorder.objectives[-1]


def test_a_stop_from_the_log_still_shows_the_best_solution():
    model, marks = endless()
    solver = solver_with(log_search_progress=True, log_to_stdout=False)
    solver.log_callback = lambda line: "solution 1 " in line and solver.stop_search()
    recorder = Recorder(marks)
    assert solver.solve(model, recorder) == cp_model.FEASIBLE
    assert recorder.objectives[-1] == solver.objective_value


def test_solutions_and_bounds_improve_to_the_optimum():
    model, take = knapsack()
    solver, recorder, bounds = regatta.CpSolver(), Recorder(take), []
    solver.best_bound_callback = bounds.append
    solver.solve(model, recorder)
    assert recorder.objectives == sorted(set(recorder.objectives))
    assert bounds == sorted(set(bounds), reverse=True)
    assert recorder.objectives[-1] == bounds[-1] == recorder.objective_value == knapsack_worths()[0]


def test_old_spellings_and_super_work():
    model, xs = permutations(6)
    flag = model.new_bool_var("")
    model.add(flag == 1)
    seen = []

    class Old(cp_model.CpSolverSolutionCallback):
        def OnSolutionCallback(self):
            seen.append((self.Value(sum(xs)), self.BooleanValue(~flag), self.SolutionIntegerValue(flag.index)))
            assert self.WallTime() > 0
            self.StopSearch()

        def StopSearch(self):
            seen.append("stop")
            super().StopSearch()

    assert solver_with(enumerate_all_solutions=True).Solve(model, Old()) == cp_model.FEASIBLE
    assert seen == [(15, False, 1), "stop"]


def test_one_callback_serves_both_solvers_in_turn():
    model, xs = permutations(3)
    recorder = Recorder(xs)
    for kind in regatta.CpSolver, regatta.CpSolver, cp_model.CpSolver, regatta.CpSolver:
        recorder.seen.clear()
        solver_with(kind, enumerate_all_solutions=True).solve(model, recorder)
        assert sorted(recorder.seen) == list(itertools.permutations(range(3)))


def test_an_exception_in_a_callback_reaches_the_caller():
    model, marks = endless()
    solver = regatta.CpSolver()
    with pytest.raises(ZeroDivisionError):
        solver.solve(model, Recorder(marks, lambda _: 1 / 0))
    assert solver.solve(knapsack()[0]) == cp_model.OPTIMAL


def test_a_callback_may_solve():
    model, xs = permutations(3)
    statuses = []
    recorder = Recorder(xs, lambda _: statuses.append(regatta.CpSolver().solve(knapsack()[0])))
    solver_with(enumerate_all_solutions=True).solve(model, recorder)
    assert statuses == [cp_model.OPTIMAL] * 6


def test_the_log_goes_where_it_is_asked(capsys):
    model, _ = knapsack()
    solver, lines = solver_with(log_prefix="> ", log_to_response=True), []
    solver.log_callback = lines.append
    solver.solve(model)
    assert not lines
    solver.parameters.log_search_progress = True
    solver.solve(model)
    assert lines[0].startswith("> Parameters: log_search_progress: true")
    assert "OPTIMAL" in lines[-1]
    assert capsys.readouterr().out.splitlines() == solver.solve_log.splitlines() == lines
    solver.parameters.log_to_stdout = False
    solver.solve(model)
    assert not capsys.readouterr().out


@pytest.mark.parametrize(
    ("hint", "remark"),
    [([0, 1, 2], ["is complete and is feasible."]), ([0, 1], []), ([1, 1, 2], ["breaks 1 constraints"])],
)
def test_the_log_judges_the_hint(hint, remark, capsys):
    model, xs = permutations(3)
    for x, value in zip(xs, hint, strict=False):
        model.add_hint(x, value)
    solver_with(log_search_progress=True).solve(model)
    assert re.findall(r"solution hint (is .*|breaks \d+ constraints)", capsys.readouterr().out) == remark
