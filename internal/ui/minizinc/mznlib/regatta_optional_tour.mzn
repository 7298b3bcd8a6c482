include "subcircuit.mzn";

% An absent node is its own successor, and no other is.
predicate regatta_optional_tour(array[int] of var opt int: xs) =
  let { set of int: nodes = index_set(xs) } in
  forall(i in nodes)(absent(xs[i]) \/ regatta_value(xs[i]) != i) /\
  subcircuit(array1d(nodes, [if occurs(xs[i]) then regatta_value(xs[i]) else i endif | i in nodes]));
