"""Models and callbacks that several tests use."""

import itertools
import pathlib

from ortools.sat.python import cp_model

import regatta

ROOT = pathlib.Path(__file__).resolve().parents[2]

WEIGHTS, WORTHS, CAPACITY = [5, 4, 6, 3, 7, 2, 8], [10, 40, 30, 50, 35, 5, 45], 17


def solver_with(kind=regatta.CpSolver, **parameters):
    solver = kind()
    for name, value in parameters.items():
        setattr(solver.parameters, name, value)
    return solver


def dot(numbers, terms):
    return sum(number * term for number, term in zip(numbers, terms, strict=True))


def knapsack():
    model = cp_model.CpModel()
    take = [model.new_bool_var(f"take{i}") for i in range(len(WEIGHTS))]
    model.add(dot(WEIGHTS, take) <= CAPACITY)
    model.maximize(dot(WORTHS, take))
    return model, take


def knapsack_worths():
    """The worth of each packing, the best first."""
    packings = itertools.product((0, 1), repeat=len(WEIGHTS))
    return sorted((dot(WORTHS, p) for p in packings if dot(WEIGHTS, p) <= CAPACITY), reverse=True)


def permutations(n):
    model = cp_model.CpModel()
    places = [model.new_int_var(0, n - 1, f"x{i}") for i in range(n)]
    model.add_all_different(places)
    return model, places


def endless():
    """A Golomb ruler: solutions come at once, and a proof would take years."""
    model = cp_model.CpModel()
    marks = [model.new_int_var(0, 2000, f"mark{i}") for i in range(20)]
    for earlier, later in itertools.pairwise(marks):
        model.add(earlier < later)
    gaps = []
    for earlier, later in itertools.combinations(marks, 2):
        gaps.append(model.new_int_var(1, 2000, ""))
        model.add(gaps[-1] == later - earlier)
    model.add_all_different(gaps)
    model.minimize(marks[-1])
    return model, marks


class Recorder(cp_model.CpSolverSolutionCallback):
    """Keeps each solution, and then calls `action` with itself."""

    def __init__(self, variables, action=lambda _: None):
        super().__init__()
        self.variables, self.action = variables, action
        self.seen, self.objectives = [], []

    def on_solution_callback(self):
        self.seen.append(tuple(self.value(v) for v in self.variables))
        self.objectives.append(self.objective_value)
        self.action(self)
