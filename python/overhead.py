"""Compares what a call of solve costs on Regatta and on CP-SAT.

Usage: python python/overhead.py [SOLVES]
"""

import random
import sys
import time

from ortools.sat.python import cp_model

import regatta

SOLVERS = {"Regatta": regatta.CpSolver, "CP-SAT": cp_model.CpSolver}
weighted_sum = cp_model.LinearExpr.weighted_sum


def small(seed: int) -> cp_model.CpModel:
    """By turns a knapsack, a job shop, some queens and three inequalities."""
    draw, model = random.Random(seed), cp_model.CpModel()
    if seed % 4 == 0:
        take = [model.new_bool_var("") for _ in range(12)]
        model.add(weighted_sum(take, draw.choices(range(1, 30), k=12)) <= 80)
        model.maximize(weighted_sum(take, draw.choices(range(1, 30), k=12)))
    elif seed % 4 == 1:
        makespan = model.new_int_var(0, 99, "")
        machines: list[list[cp_model.IntervalVar]] = [[], [], []]
        for _ in range(3):
            ready: cp_model.LinearExpr = cp_model.LinearExpr.constant(0)
            for machine in draw.sample(machines, 3):
                start, length = model.new_int_var(0, 99, ""), draw.randint(1, 9)
                machine.append(model.new_fixed_size_interval_var(start, length, ""))
                model.add(ready <= start)
                ready = start + length
            model.add(ready <= makespan)
        for machine in machines:
            model.add_no_overlap(machine)
        model.minimize(makespan)
    elif seed % 4 == 2:
        n = draw.randint(5, 8)
        queens = [model.new_int_var(1, n, "") for _ in range(n)]
        for slope in -1, 0, 1:
            model.add_all_different(queen + slope * i for i, queen in enumerate(queens))
    else:
        xs = [model.new_int_var(0, 50, "") for _ in range(3)]
        for _ in range(3):
            model.add(weighted_sum(xs, draw.choices(range(1, 9), k=3)) <= draw.randint(30, 90))
        model.maximize(weighted_sum(xs, draw.choices(range(1, 9), k=3)))
    return model


def million_terms(width: int) -> cp_model.CpModel:
    """A model that its hint solves, so that a solve is the handover and one check."""
    model, rows = cp_model.CpModel(), 1_000_000 // width
    xs = [model.new_int_var(0, 9, f"x{i}") for i in range(max(rows // 2, 10_000))]
    for row in range(rows):
        terms = [xs[(7 * row + 13 * k) % len(xs)] for k in range(width)]
        model.add(weighted_sum(terms, range(1, width + 1)) <= 10 + row % 7)
    for x in xs:
        model.add_hint(x, 0)
    return model


def compare(title: str, models: list[cp_model.CpModel], **parameters: int) -> None:
    answers = []
    for name, kind in SOLVERS.items():
        solver, found, start = kind(), [], time.perf_counter()
        for parameter, value in parameters.items():
            setattr(solver.parameters, parameter, value)
        for model in models:
            found.append((solver.solve(model), round(solver.objective_value)))
        print(f"{title:40} {name:8} {time.perf_counter() - start:7.2f} s", flush=True)
        answers.append(found)
    if answers[0] != answers[1]:
        sys.exit("the answers differ")


def main(solves: int) -> None:
    models = [small(seed) for seed in range(solves)]
    compare(f"{solves} small solves", models)
    compare(f"{solves} small solves, one worker", models, num_workers=1)
    for width in 100, 4:
        compare(f"a million terms in rows of {width}", [million_terms(width)], max_time_in_seconds=60)


if __name__ == "__main__":
    main(int(sys.argv[1]) if len(sys.argv) > 1 else 2000)
