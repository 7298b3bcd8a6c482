% An absent cell matches every value, and an absent variable every cell.
predicate fzn_table_int_opt(array[int] of var opt int: xs, array[int, int] of opt int: tuples) =
  if length(xs) > 0 /\ forall(x in xs)(regatta_present(x)) then
    let {
      int: wildcard = 1 + max([0] ++ [deopt(cell) | cell in tuples where occurs(cell)]);
    } in regatta_short_table([deopt(x) | x in xs],
      [if occurs(cell) then deopt(cell) else wildcard endif | cell in tuples], wildcard)
  else regatta_matches_a_row(xs, tuples)
  endif;

predicate fzn_table_int_opt_reif(array[int] of var opt int: xs, array[int, int] of opt int: tuples,
    var bool: b) =
  b <-> regatta_matches_a_row(xs, tuples);

predicate regatta_matches_a_row(array[int] of var opt int: xs, array[int, int] of opt int: tuples) =
  exists(r in index_set_1of2(tuples))(
    forall(c in index_set(xs) where occurs(tuples[r, c]))(absent(xs[c]) \/ regatta_value(xs[c]) = deopt(tuples[r, c])));
