% The span runs from the first start to the last end of the tasks that occur, if any do.
% Its presence is an equivalence, because MiniZinc 2.6 can lose a link of a chain of implications.
predicate regatta_span(var opt int: span_start, var int: span_duration,
    array[int] of var opt int: start, array[int] of var int: duration) =
  let {
    set of int: tasks = {i | i in index_set(start) where not regatta_absent(start[i])};
    var int: first = regatta_value(span_start);
    var int: last = first + span_duration;
  } in
  (occurs(span_start) <-> exists(i in tasks)(occurs(start[i]))) /\
  (absent(span_start) -> span_duration = 0) /\
  forall(i in tasks)(occurs(start[i]) -> first <= deopt(start[i]) /\ deopt(start[i]) + duration[i] <= last) /\
  (occurs(span_start) -> exists(i in tasks)(occurs(start[i]) /\ deopt(start[i]) = first)) /\
  (occurs(span_start) -> exists(i in tasks)(occurs(start[i]) /\ deopt(start[i]) + duration[i] = last));
