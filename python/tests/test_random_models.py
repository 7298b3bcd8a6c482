"""Compares CP-SAT with brute force, on the random models that the Go tests compare Regatta with it.

REGATTA_RANDOM_MODELS sets how many there are.
"""

import collections
import json
import math
import multiprocessing
import os
import subprocess
from concurrent.futures import ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool

import pytest
from ortools.sat.python import cp_model

import regatta
from problems import ROOT, solver_with

COUNT = int(os.environ.get("REGATTA_RANDOM_MODELS", 300))


@pytest.fixture(scope="module")
def cases(tmp_path_factory):
    answers = tmp_path_factory.mktemp("random") / "answers.jsonl"
    test = ["go", "test", "./internal/format/cpsat", "-timeout=0", "-run=RandomModels"]
    subprocess.run([*test, f"-cpsat.count={COUNT}", f"-cpsat.answers={answers}"], cwd=ROOT, check=True)

    def read():
        with answers.open() as lines:
            yield from map(json.loads, lines)

    return read


def model_of(case):
    model = cp_model.CpModel()
    assert model.proto.parse_text_format(case["text"])
    return model


def cpsat(**parameters):
    return solver_with(cp_model.CpSolver, num_workers=1, absolute_gap_limit=0, **parameters)


def has_the_answer(solver, status, case):
    if not case["solutions"]:
        return status == cp_model.INFEASIBLE
    optimum = case["optimum"] or 0
    return status == cp_model.OPTIMAL and math.isclose(solver.objective_value, optimum, rel_tol=1e-5, abs_tol=1e-5)


class Listing(cp_model.CpSolverSolutionCallback):
    def __init__(self, most):
        super().__init__()
        self.most, self.solutions = most, []

    def on_solution_callback(self):
        self.solutions.append(tuple(self.response_proto.solution))
        if len(self.solutions) > self.most:
            self.stop_search()


def listed(case):
    """CP-SAT's solutions, up to one more than there are."""
    model = model_of(case)
    proto = model.proto
    if proto.has_objective() and len(proto.objective.domain) > 0:
        linear = proto.constraints.add().linear
        for field in ("vars", "coeffs", "domain"):
            getattr(linear, field).extend(list(getattr(proto.objective, field)))
    model.clear_objective()
    listing = Listing(len(case["solutions"]))
    cpsat(enumerate_all_solutions=True).solve(model, listing)
    return listing.solutions


def accepts(case, values):
    model = model_of(case)
    model.clear_hints()
    for variable, value in zip(model.proto.variables, values, strict=True):
        variable.domain.clear()
        variable.domain.extend([value, value])
    return cpsat().solve(model) == cp_model.OPTIMAL


def meets_a_known_fault(case, values):
    """CP-SAT refutes an empty maximum that is not enforced, and routes that must all stay at home."""

    def holds(literal):
        return values[literal] if literal >= 0 else not values[~literal]

    model = model_of(case)
    return any(
        (c.has_lin_max() and len(c.lin_max.exprs) == 0)
        or (
            c.has_routes()
            and not any(holds(a) for a, t in zip(c.routes.literals, c.routes.tails, strict=True) if t == 0)
        )
        for c in model.proto.constraints
    )


def compare(case):
    """Where CP-SAT differs from brute force, it is asked about one assignment on which they differ."""
    model, solver = model_of(case), cpsat()
    if case["invalid"] or model.validate():
        return "agrees" if case["invalid"] and solver.solve(model) == cp_model.MODEL_INVALID else "differs"
    status = solver.solve(model)
    if status == cp_model.MODEL_INVALID:
        return "refuses what it has validated"
    solutions, found = set(map(tuple, case["solutions"])), listed(case)
    if sorted(found) == sorted(solutions) and has_the_answer(solver, status, case):
        return "agrees"
    for extra in sorted(set(found) - solutions)[:1]:
        if accepts(case, extra):
            return "differs"
    for missing in sorted(solutions - set(found))[:1]:
        if not accepts(case, missing):
            return "has a known fault" if meets_a_known_fault(case, missing) else "differs"
    return "contradicts itself"


def test_cpsat_means_what_brute_force_does(cases):
    def new_process():
        return ProcessPoolExecutor(1, multiprocessing.get_context("spawn"))

    seeds, process = collections.defaultdict(list), new_process()
    for case in cases():
        try:
            outcome = process.submit(compare, case).result()
        except BrokenProcessPool:
            outcome, process = "crashes", new_process()
        seeds[outcome].append(case["seed"])
    process.shutdown()
    print({outcome: len(some) for outcome, some in seeds.items()})
    assert seeds["differs"] == []
    assert len(seeds["agrees"]) >= 0.9 * COUNT


def test_models_that_or_tools_has_written_keep_their_answers(cases):
    for case in cases():
        if case["outcome"] == "past the limit":
            continue
        solver = solver_with(regatta.CpSolver, num_workers=1, absolute_gap_limit=0)
        status = solver.solve(model_of(case))
        assert status == cp_model.MODEL_INVALID if case["invalid"] else has_the_answer(solver, status, case), case[
            "text"
        ]
