% What several of the overrides share.
%
% Throughout the library, no function that promises to be total returns a single
% Boolean: MiniZinc 2.6 half-reifies such a result even where it is negated.

function int: regatta_first(set of int: indices) =
  if card(indices) = 0 then 1 else min(indices) endif;

predicate regatta_within(array[int] of var int: x, set of int: values) =
  forall(v in x)(v in values);

predicate regatta_nonnegative(array[int] of var int: x) = forall(v in x)(v >= 0);

% The origins or lengths of rectangles, box by box.
function array[int] of var int: regatta_pairs(array[int] of var int: x, array[int] of var int: y) =
  [if axis = 1 then x[i] else y[i] endif | i in index_set(x), axis in 1..2];

% A table without columns holds if it has a row.
predicate regatta_rows(array[int] of var int: x, int: rows, array[int] of int: cells) =
  if length(x) = 0 then rows > 0 else regatta_table(x, cells) endif;

predicate regatta_rows_reif(array[int] of var int: x, int: rows, array[int] of int: cells, var bool: b) =
  if length(x) = 0 then b <-> rows > 0 else regatta_table_reif(x, cells, b) endif;

predicate regatta_rows_imp(array[int] of var int: x, int: rows, array[int] of int: cells, var bool: b) =
  if length(x) = 0 then b -> rows > 0 else regatta_table_imp(x, cells, b) endif;

predicate regatta_nfa(array[int] of var int: x, int: states, set of int: alphabet,
    array[int, int] of set of int: next, int: start, set of int: finals) =
  regatta_automaton(x, states,
    [q | q in 1..states, a in alphabet, to in next[q, a] diff {0}],
    [{a} | q in 1..states, a in alphabet, to in next[q, a] diff {0}],
    [to | q in 1..states, a in alphabet, to in next[q, a] diff {0}],
    start, finals);

% MiniZinc numbers the root of a diagram 1 and its terminal 0.
predicate regatta_diagram(array[int] of var int: x, int: nodes, array[int] of int: from,
    array[int] of set of int: label, array[int] of int: to) =
  regatta_automaton(x, nodes + 1, from, label,
    [if node = 0 then nodes + 1 else node endif | node in to], 1, {nodes + 1});

% The value of x if it is among the values, and else the substitute.
function var int: regatta_or_else(var int: x, set of int: values, int: substitute) :: promise_total =
  let {
    var values union {substitute}: y;
    constraint (x in values -> y = x) /\ (x in values \/ y = substitute);
  } in y;

test regatta_present(var opt int: x) = if is_fixed(occurs(x)) then fix(occurs(x)) else false endif;
test regatta_absent(var opt int: x) = if is_fixed(occurs(x)) then not fix(occurs(x)) else false endif;

% The value of x where it occurs. Unlike deopt, it is defined for an x that is known to be absent.
function var int: regatta_value(var opt int: x) =
  if regatta_absent(x) then 0 else deopt(x) endif;
