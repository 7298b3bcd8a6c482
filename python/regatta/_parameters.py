"""What Regatta makes of each field of SatParameters.

A field that is in neither list here only tunes CP-SAT's own search, or says where
the log goes.
"""

from __future__ import annotations

import functools
import math
import sys

from ortools.sat.python.cp_model_helper import SatParameters

from ._process import Json, SolverError

# The solver's process gets a limit only if it is set.
LIMITS = ("max_time_in_seconds", "max_deterministic_time", "max_number_of_conflicts", "max_memory_in_mb")

HONOURED = (
    *LIMITS,
    "absolute_gap_limit",
    "relative_gap_limit",
    "num_workers",
    "num_search_workers",
    "random_seed",
    "interleave_search",
    "search_branching",
    "enumerate_all_solutions",
    "stop_after_first_solution",
    "fix_variables_to_their_hinted_value",
    "debug_crash_on_bad_hint",
    "fill_additional_solutions_in_response",
    "solution_pool_size",
    "log_search_progress",
    "catch_sigint_signal",
)

# Any value but the default asks for an answer, or an output, that Regatta cannot give.
UNSUPPORTED = (
    "max_num_deterministic_batches",
    "stop_after_presolve",
    "stop_after_root_propagation",
    "instantiate_all_variables",
    "fill_tightened_domains_in_response",
    "check_lrat_proof",
    "check_merged_lrat_proof",
    "output_lrat_proof",
    "check_drat_proof",
    "output_drat_proof",
)

_DEFAULTS = {name: getattr(SatParameters(), name) for name in (*LIMITS, *UNSUPPORTED)}


@functools.lru_cache(maxsize=16)
def honoured(text: str) -> Json:
    """Takes parameters in their text form. Returns the fields that the solver's process takes, to be read only."""
    parameters = SatParameters()
    parameters.parse_text_format(text)
    for name in UNSUPPORTED:
        value = getattr(parameters, name)
        if value != _DEFAULTS[name]:
            raise SolverError(f"Regatta does not support the parameter {name} = {value}")
    fields: Json = {}
    for name in HONOURED:
        value = getattr(parameters, name)
        if name in LIMITS and value == _DEFAULTS[name]:
            continue
        if isinstance(value, float) and not math.isfinite(value):
            if math.isnan(value):
                raise SolverError(f"the parameter {name} is not a number")
            value = math.copysign(sys.float_info.max, value)
        fields[name] = value
    fields["search_branching"] = int(fields["search_branching"])
    return fields
