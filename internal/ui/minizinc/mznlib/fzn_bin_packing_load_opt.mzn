include "bin_packing_load.mzn";

% The absent items go to one more bin.
predicate fzn_bin_packing_load_opt(array[int] of var int: load, array[int] of var opt int: bin,
    array[int] of int: weight) =
  let {
    int: first = regatta_first(index_set(load));
    int: spare = first + length(load);
  } in
  forall(b in bin)(occurs(b) -> regatta_value(b) != spare) /\
  bin_packing_load(array1d(first..spare, load ++ [sum(weight) - sum(load)]),
    [b default spare | b in bin], array1d(weight));
