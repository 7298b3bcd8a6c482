predicate fzn_nvalue_reif(var int: n, array[int] of var int: xs, var bool: b) =
  let { var 0..length(xs): found } in regatta_nvalue(xs, found) /\ (b <-> n = found);
