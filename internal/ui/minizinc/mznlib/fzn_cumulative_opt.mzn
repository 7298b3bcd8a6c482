% An absent task has no height.
predicate fzn_cumulative_opt(array[int] of var opt int: start, array[int] of var int: duration,
    array[int] of var int: resource, var int: capacity) =
  regatta_cumulative([regatta_value(s) | s in start], duration,
    [occurs(start[i]) * resource[i] | i in index_set(start)], capacity);
