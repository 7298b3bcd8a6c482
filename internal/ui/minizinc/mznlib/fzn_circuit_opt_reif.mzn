include "regatta_optional_tour.mzn";

predicate fzn_circuit_opt_reif(array[int] of var opt int: xs, var bool: b) =
  b <-> regatta_optional_tour(xs);
