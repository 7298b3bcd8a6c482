include "regatta_optional_tour.mzn";

predicate fzn_circuit_opt(array[int] of var opt int: xs) = regatta_optional_tour(xs);
