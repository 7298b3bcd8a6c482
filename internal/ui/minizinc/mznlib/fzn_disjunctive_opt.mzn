predicate fzn_disjunctive_opt(array[int] of var opt int: start, array[int] of var int: duration) =
  regatta_nonnegative(duration) /\
  regatta_disjunctive_opt([regatta_value(s) | s in start], duration, [occurs(s) | s in start]);
