import itertools

import pytest
from ortools.sat import sat_parameters_pb2
from ortools.sat.python import cp_model

import regatta
from problems import ROOT, Recorder, endless, knapsack, knapsack_worths, permutations, solver_with
from regatta import _parameters


def test_every_field_has_been_judged():
    fields = sat_parameters_pb2.SatParameters.DESCRIPTOR.fields_by_name
    assert len(fields) == 303, "go through the new fields: does one change what is asked?"
    manual = (ROOT / "docs/python.md").read_text(encoding="utf-8")
    for name in _parameters.HONOURED + _parameters.UNSUPPORTED:
        assert name in fields
        assert f"`{name}`" in manual


@pytest.mark.parametrize("name", _parameters.UNSUPPORTED)
def test_an_unsupported_parameter_is_named(name):
    default = getattr(cp_model.SatParameters(), name)
    with pytest.raises(regatta.SolverError, match=name):
        solver_with(**{name: not default}).solve(knapsack()[0])


@pytest.mark.parametrize(
    "wrong",
    [{"max_time_in_seconds": -1}, {"num_workers": -1}, {"num_workers": 2, "num_search_workers": 2}],
)
def test_an_invalid_parameter_is_a_status(wrong):
    model, _ = knapsack()
    solver = solver_with(**wrong)
    assert solver.solve(model) == solver_with(cp_model.CpSolver, **wrong).solve(model) == cp_model.MODEL_INVALID
    assert next(iter(wrong)) in solver.solution_info()


def test_tuning_is_accepted():
    solver = solver_with(linearization_level=2, cp_model_presolve=False, max_time_in_seconds=1e300)
    solver.parameters.subsolvers.append("core")
    solver.solve(knapsack()[0])
    assert solver.objective_value == knapsack_worths()[0]


@pytest.mark.parametrize("limit", [{"max_time_in_seconds": 0.1}, {"max_number_of_conflicts": 50}])
def test_a_limit_ends_an_endless_search(limit):
    assert solver_with(**limit).solve(endless()[0]) in (cp_model.FEASIBLE, cp_model.UNKNOWN)


def test_a_limit_on_work_ends_at_a_repeatable_point():
    model, _ = endless()

    def run():
        solver = solver_with(max_deterministic_time=0.05, num_workers=2)
        assert solver.solve(model) in (cp_model.FEASIBLE, cp_model.UNKNOWN)
        assert solver.deterministic_time >= 0.05
        return solver.objective_value, solver.num_branches

    assert run() == run()


def test_a_time_limit_ends_an_enumeration():
    model, xs = permutations(30)
    solver = solver_with(max_time_in_seconds=0.1, enumerate_all_solutions=True)
    assert solver.solve(model, Recorder(xs)) in (cp_model.FEASIBLE, cp_model.UNKNOWN)


@pytest.mark.parametrize(("relative", "absolute"), [(0.9, 0), (0, 1000)])
def test_a_gap_that_is_reached_is_optimal(relative, absolute):
    solver = solver_with(relative_gap_limit=relative, absolute_gap_limit=absolute)
    assert solver.solve(endless()[0]) == cp_model.OPTIMAL
    assert 0 < solver.objective_value - solver.best_objective_bound <= absolute + relative * solver.objective_value


def test_stop_after_first_solution():
    model, marks = endless()
    recorder = Recorder(marks)
    assert solver_with(stop_after_first_solution=True).solve(model, recorder) == cp_model.FEASIBLE
    assert len(recorder.seen) == 1


def test_a_seed_repeats_a_run():
    model, _ = endless()

    def run(seed):
        solver = solver_with(random_seed=seed, num_workers=1, max_number_of_conflicts=50)
        solver.mix = "chs:value=random"
        solver.solve(model)
        return list(solver.response_proto.solution), solver.num_branches

    assert run(1) == run(1) != run(2)


def test_fixed_search_gives_solutions_in_its_order():
    model, xs = permutations(4)
    model.add_decision_strategy(xs, cp_model.CHOOSE_FIRST, cp_model.SELECT_MAX_VALUE)
    model.proto.search_strategy[0].exprs[0].coeffs[0] = -1
    recorder = Recorder(xs)
    solver_with(search_branching=cp_model.FIXED_SEARCH, enumerate_all_solutions=True).solve(model, recorder)
    assert recorder.seen == sorted(itertools.permutations(range(4)), key=lambda p: (-p[0], *p[1:]), reverse=True)


def test_fixing_to_the_hint():
    model, take = knapsack()
    for item in take[1:]:
        model.add_hint(item, False)
    solver = solver_with(fix_variables_to_their_hinted_value=True, debug_crash_on_bad_hint=True)
    assert solver.solve(model) == cp_model.OPTIMAL
    assert solver.objective_value == 10
    model.add(take[1] == 1).with_name("the second is needed")
    with pytest.raises(regatta.SolverError, match="the second is needed"):
        solver.solve(model)
    solver.parameters.debug_crash_on_bad_hint = False
    assert solver.solve(model) == cp_model.INFEASIBLE


@pytest.mark.parametrize("name", ["fix_variables_to_their_hinted_value", "debug_crash_on_bad_hint"])
def test_a_hint_past_the_limit_is_not_called_infeasible(name):
    model = cp_model.CpModel()
    model.add_hint(model.new_int_var(0, 2**61, "x"), 2**61)
    with pytest.raises(regatta.SolverError, match="not within"):
        solver_with(**{name: True}).solve(model)


@pytest.mark.parametrize(("size", "kept"), [(4, 4), (100, 6)])
def test_additional_solutions(size, kept):
    model, _ = permutations(3)
    solver = solver_with(enumerate_all_solutions=True, fill_additional_solutions_in_response=True)
    solver.parameters.solution_pool_size = size
    solver.solve(model)
    assert len({tuple(s.values) for s in solver.response_proto.additional_solutions}) == kept
