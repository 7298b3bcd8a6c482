include "fzn_disjunctive_opt.mzn";

% A present task of length 0 must also stay out of the others.
predicate fzn_disjunctive_strict_opt(array[int] of var opt int: start, array[int] of var int: duration) =
  fzn_disjunctive_opt(start, duration) /\
  forall(i, j in index_set(start) where i != j /\ lb(duration[i]) <= 0)(
    absent(start[i]) \/ absent(start[j]) \/ duration[i] > 0 \/
    regatta_value(start[i]) <= regatta_value(start[j]) \/ regatta_value(start[j]) + duration[j] <= regatta_value(start[i]));
