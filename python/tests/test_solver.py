import itertools
import random

import pandas as pd
import pytest
from ortools.sat.python import cp_model

import regatta
from problems import WORTHS, dot, endless, knapsack, knapsack_worths, permutations, solver_with


def test_a_solution_is_read_in_both_spellings():
    model, take = knapsack()
    solver = regatta.CpSolver()
    assert isinstance(solver, cp_model.CpSolver)
    assert solver.Solve(model) == cp_model.OPTIMAL
    best = knapsack_worths()[0]
    assert solver.objective_value == solver.ObjectiveValue() == solver.best_objective_bound == best
    assert solver.value(dot(WORTHS, take) + 1) == solver.Value(dot(WORTHS, take)) + 1 == best + 1
    assert solver.float_value(0.5 * dot(WORTHS, take)) == best / 2
    assert solver.boolean_value(take[0]) != solver.BooleanValue(~take[0])
    assert list(solver.values(pd.Series(take))) == list(solver.response_proto.solution)
    assert solver.status_name() == solver.StatusName(cp_model.OPTIMAL) == "OPTIMAL"
    assert "status: OPTIMAL" in solver.response_stats()
    assert solver.wall_time > 0


def test_there_is_no_result_before_a_solve():
    with pytest.raises(RuntimeError, match="has not been called"):
        regatta.CpSolver().value(1)


@pytest.mark.parametrize("seed", range(30))
def test_status_and_objective_are_cp_sats(seed):
    draw = random.Random(seed)
    model = cp_model.CpModel()
    xs = [model.new_int_var(-4, 6, "") for _ in range(4)]
    for _ in range(4):
        model.add(dot([draw.randint(-3, 3) for _ in xs], xs) <= draw.randint(-12, 4))
    objective = dot([draw.randint(-5, 5) for _ in xs], xs) * draw.choice([1, 0.25]) + draw.randint(-9, 9)
    draw.choice([model.minimize, model.maximize, lambda _: None])(objective)
    ours, theirs = regatta.CpSolver(), solver_with(cp_model.CpSolver, num_workers=1)
    status = ours.solve(model)
    assert status == theirs.solve(model)
    if status == cp_model.OPTIMAL:
        assert ours.objective_value == ours.best_objective_bound == pytest.approx(theirs.objective_value)


def test_a_large_model_leaves_no_file(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    model = cp_model.CpModel()
    xs = [model.new_int_var(0, 1000, "") for _ in range(300)]
    for a, b in itertools.pairwise(xs):
        model.add(a < b)
    model.minimize(xs[-1])
    for folder in tmp_path, tmp_path / "missing":
        monkeypatch.setattr("tempfile.tempdir", str(folder))
        solver = regatta.CpSolver()
        assert solver.solve(model) == cp_model.OPTIMAL
        assert [solver.value(x) for x in xs] == list(range(300))
    assert not list(tmp_path.iterdir())


def test_an_invalid_model_says_why():
    model, xs = permutations(2)
    model.add(xs[0] <= 1).with_name("größe").proto.linear.vars[0] = 7
    solver = regatta.CpSolver()
    assert solver.solve(model) == cp_model.CpSolver().solve(model) == cp_model.MODEL_INVALID
    assert "größe" in solver.solution_info()
    with pytest.raises(regatta.SolverError, match="größe"):
        solver.explain(model)


@pytest.mark.parametrize("seed", range(20))
def test_the_core_of_assumptions_is_minimal(seed):
    draw = random.Random(seed)
    model, xs = permutations(4)
    literals = [draw.choice([b, ~b]) for b in (model.new_bool_var("") for _ in range(12))]
    for literal in literals:
        model.add(draw.choice(xs) + draw.randint(1, 2) <= draw.choice(xs) + 1).only_enforce_if(literal)
    model.add(xs[0] > xs[1]).only_enforce_if(literals[0])
    model.add(xs[0] < xs[1]).only_enforce_if(literals[1:3])

    def status(solver, indices):
        model.clear_assumptions()
        model.proto.assumptions.extend(indices)
        return solver.solve(model)

    ours, theirs = regatta.CpSolver(), solver_with(cp_model.CpSolver, num_workers=1)
    assumed = [literal.index for literal in literals]
    assert status(ours, assumed) == cp_model.INFEASIBLE
    core = ours.sufficient_assumptions_for_infeasibility()
    assert set(core) <= set(assumed)
    assert status(theirs, core) == cp_model.INFEASIBLE
    for left_out in core:
        assert status(theirs, [i for i in core if i != left_out]) == cp_model.OPTIMAL


def test_explain_names_the_constraints_that_conflict():
    model, (a, b, c) = permutations(3)
    first = model.add(a < b).with_name("a before b")
    model.add(c >= 1).with_name("innocent")
    assert regatta.CpSolver().explain(model).status == cp_model.FEASIBLE
    second = model.add(b < a)
    why = regatta.CpSolver().explain(model)
    assert (why.status, why.minimal) == (cp_model.INFEASIBLE, True)
    assert [(c.index, c.name) for c in why.constraints] == [(first.index, "a before b"), (second.index, "")]
    assert str(why).startswith("a before b: ")


def test_a_pool_has_the_best_solutions():
    model, take = knapsack()
    pool = regatta.CpSolver().pool(model, 5)
    assert pool.complete
    assert [s.objective_value for s in pool.solutions] == knapsack_worths()[:5]
    assert [s.value(dot(WORTHS, take)) for s in pool.solutions] == knapsack_worths()[:5]


def test_a_pool_keeps_its_distance():
    model, xs = permutations(4)
    pool = regatta.CpSolver().pool(model, 9, distance=2, over=xs[:2])
    assert len(pool.solutions) >= 3
    for s, t in itertools.combinations(pool.solutions, 2):
        assert all(s.value(x) != t.value(x) for x in xs[:2])


def test_no_time_gives_no_verdict():
    model, _ = endless()
    solver = solver_with(max_time_in_seconds=0)
    assert solver.solve(model) == solver.explain(model).status == cp_model.UNKNOWN
    assert solver.pool(model, 2) == regatta.Pool([], complete=False)


@pytest.mark.filterwarnings("ignore:no verdict")
def test_a_domain_past_the_limit_gives_no_false_bound():
    model = cp_model.CpModel()
    model.maximize(model.new_int_var(0, 2**62 - 1, "x"))
    solver = regatta.CpSolver()
    solver.solve(model)
    assert solver.best_objective_bound >= 2**62 - 1


def test_mix_chooses_the_strategies():
    model, _ = knapsack()
    solver = solver_with(num_workers=1)
    solver.mix = "chs"
    assert solver.solve(model) == cp_model.OPTIMAL
    assert solver.solution_info() == "chs"
    solver.mix = "nonesuch"
    with pytest.raises(regatta.SolverError, match="nonesuch"):
        solver.solve(model)


def test_a_report_replaces_only_a_report(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    model, _ = knapsack()
    solver = regatta.CpSolver()
    solver.report = "run.html"
    for _ in range(2):
        solver.solve(model)
    assert str(knapsack_worths()[0]) in (tmp_path / "run.html").read_text(encoding="utf-8")
    solver.report = tmp_path / "notes.txt"
    solver.report.write_text("mine")
    with pytest.raises(regatta.SolverError, match="cannot write a report"):
        solver.solve(model)
    assert solver.report.read_text() == "mine"


def test_patch_reaches_modules_that_have_imported_the_class(monkeypatch):
    original = cp_model.CpSolver
    monkeypatch.setattr(itertools, "CpSolver", original, raising=False)
    with regatta.patch():
        with regatta.patch():
            pass
        assert cp_model.CpSolver is itertools.CpSolver is regatta.CpSolver
        assert cp_model.CpSolver().solve(knapsack()[0]) == cp_model.OPTIMAL
    assert cp_model.CpSolver is itertools.CpSolver is original is not regatta.CpSolver
