import concurrent.futures
import os
import signal
import subprocess
import sys
import textwrap

import pytest
from ortools.sat.python import cp_model

import regatta
from problems import ROOT, Recorder, endless, knapsack, permutations
from regatta._process import _processes

posix = pytest.mark.skipif(sys.platform == "win32", reason="needs fork or process groups")

PATIENCE = 300


def start(program):
    """Runs a program in a group of its own. Its solvers share its standard error, which ends only when all have."""
    prelude = "import os, signal, sys, regatta\nfrom problems import *\n"
    paths = os.pathsep.join(str(ROOT / folder) for folder in ("python", "python/tests"))
    return subprocess.Popen(
        [sys.executable, "-u", "-c", prelude + textwrap.dedent(program)],
        env={**os.environ, "PYTHONPATH": paths},
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
        start_new_session=True,
    )


def test_threads_solve_at_once():
    def solve(n):
        model, xs = permutations(n)
        model.maximize(xs[0])
        solver = regatta.CpSolver()
        solver.solve(model)
        return solver.objective_value

    with concurrent.futures.ThreadPoolExecutor(4) as threads:
        assert list(threads.map(solve, range(1, 21))) == list(range(20))


def test_a_crash_is_an_exception():
    def kill_all(_):
        for process in _processes._all:
            process.popen.kill()
            process.popen.wait()

    model, marks = endless()
    with pytest.raises(regatta.SolverError, match="ended with status"):
        regatta.CpSolver().solve(model, Recorder(marks, kill_all))
    assert regatta.CpSolver().solve(knapsack()[0]) == cp_model.OPTIMAL
    kill_all(None)
    assert regatta.CpSolver().solve(knapsack()[0]) == cp_model.OPTIMAL


def test_an_alarm_in_the_middle_of_a_request_is_raised(monkeypatch):
    def alarm(_):
        raise TimeoutError

    process = _processes.take()
    _processes.give_back(process)
    monkeypatch.setattr(process._input, "write", alarm)
    with pytest.raises(TimeoutError):
        regatta.CpSolver().solve(knapsack()[0])
    assert process.popen.poll() is not None


@posix
def test_ctrl_c_returns_the_best_solution():
    program = start("""
        signal.signal(signal.SIGINT, signal.default_int_handler)  # a background job starts without it
        solver = solver_with(catch_sigint_signal=False)
        solver.solve(knapsack()[0])
        (idle,) = regatta._process._processes._idle
        idle.popen.send_signal(signal.SIGINT)
        print(solver.solve(knapsack()[0]).name, idle.popen.poll())

        model, marks = endless()
        try:
            solver.solve(model, Recorder(marks, lambda _: signal.raise_signal(signal.SIGINT)))
        except KeyboardInterrupt:
            print("raised")

        solver = regatta.CpSolver()
        for interrupt in lambda: os.kill(os.getpid(), signal.SIGINT), lambda: os.killpg(0, signal.SIGINT):
            recorder = Recorder(marks, lambda r: len(r.seen) == 1 and interrupt())
            print(solver.solve(model, recorder).name, solver.value(marks[-1]) == min(recorder.objectives))
        print(signal.getsignal(signal.SIGINT) is signal.default_int_handler)
    """)
    printed = program.communicate(timeout=PATIENCE)
    assert printed == ("OPTIMAL None\nraised\nFEASIBLE True\nFEASIBLE True\nTrue\n", "")


@posix
def test_a_solver_dies_with_its_parent_though_a_fork_lives_on():
    program = start("""
        def fork_and_die(_):
            if os.fork() == 0:
                os.close(2)
                sys.stdin.read()
                print(regatta.CpSolver().solve(knapsack()[0]).name)
                os._exit(0)
            os.kill(os.getpid(), signal.SIGKILL)

        model, marks = endless()
        regatta.CpSolver().solve(model, Recorder(marks, fork_and_die))
    """)
    with program:
        assert "Traceback" not in program.stderr.read()
        program.stdin.close()
        assert program.stdout.read() == "OPTIMAL\n"
    assert program.returncode == -signal.SIGKILL


def test_a_file_is_solved(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    model, take = knapsack()
    model.export_to_file("-model.pb")
    result = regatta.solve("-model.pb", time_limit=PATIENCE, workers=1, seed=0)
    solver = regatta.CpSolver()
    solver.solve(model)
    assert (result.status, result.complete, result.objective) == ("optimum", True, solver.objective_value)
    assert list(result.solution) == [item.name for item in take]
    assert len(regatta.solve(ROOT / "examples/queens.xml", all_solutions=True).all_solutions) == 92
    with pytest.raises(regatta.SolverError, match=r"missing\.xml"):
        regatta.solve("missing.xml")
    assert os.listdir() == ["-model.pb"]
