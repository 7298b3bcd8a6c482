% Before 2.8 there is no reified form, so the auxiliary variables come from a total function.
predicate regatta_strictly_increasing(array[int] of var opt int: xs) =
  if forall(x in xs)(regatta_absent(x)) then true
  else let {
    array[int] of var opt int: items = array1d(xs);
    array[int] of var int: latest = regatta_latest(items, lb_array([regatta_value(x) | x in xs]) - 1);
  } in forall(i in index_set(items))(occurs(items[i]) -> regatta_value(items[i]) > latest[i - 1])
  endif;

% The last value that occurs up to each position, from position 0.
function array[int] of var int: regatta_latest(array[int] of var opt int: items, int: none) :: promise_total =
  let {
    array[0..length(items)] of var int: latest;
    constraint latest[0] = none;
    constraint forall(i in index_set(items))(
      latest[i] = if occurs(items[i]) then regatta_value(items[i]) else latest[i - 1] endif);
  } in latest;
