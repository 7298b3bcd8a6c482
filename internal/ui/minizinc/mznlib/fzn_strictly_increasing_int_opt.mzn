include "regatta_increasing.mzn";

predicate fzn_strictly_increasing_int_opt(array[int] of var opt int: xs) = regatta_strictly_increasing(xs);
