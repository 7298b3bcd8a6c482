% A window is the difference of two running totals. A list that is shorter has none.
predicate fzn_sliding_sum(int: low, int: up, int: window_size, array[int] of var int: xs) =
  let {
    array[int] of var int: items = array1d(xs);
    array[0..length(items)] of var int: total;
  } in
  total[0] = 0 /\ forall(i in index_set(items))(total[i] = total[i - 1] + items[i]) /\
  forall(last in window_size..length(items))(
    low <= total[last] - total[last - window_size] /\ total[last] - total[last - window_size] <= up);
