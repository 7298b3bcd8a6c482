% An absent task has no length.
predicate fzn_disjunctive_opt(array[int] of var opt int: start, array[int] of var int: duration) =
  regatta_nonnegative(duration) /\
  regatta_no_overlap(1, [regatta_value(s) | s in start], [occurs(start[i]) * duration[i] | i in index_set(start)], true);
