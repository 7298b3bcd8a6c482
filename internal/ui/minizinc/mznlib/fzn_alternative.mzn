% The span is the one task that occurs. Choice 0 stands for none.
predicate fzn_alternative(var opt int: span_start, var int: span_duration,
    array[int] of var opt int: start, array[int] of var int: duration) =
  let {
    array[int] of var opt int: starts = array1d(start);
    var 0..length(starts): choice;
  } in
  (choice = 0 <-> absent(span_start)) /\
  forall(i in index_set(starts))(choice = i <-> occurs(starts[i])) /\
  span_duration = array1d(0..length(starts), [0] ++ array1d(duration))[choice] /\
  if regatta_present(span_start) then regatta_value(span_start) = [regatta_value(s) | s in starts][choice]
  else forall(s in starts)(occurs(s) -> regatta_value(span_start) = regatta_value(s))
  endif;
