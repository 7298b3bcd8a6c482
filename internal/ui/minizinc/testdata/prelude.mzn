% What the lines of globals.txt use to make arguments of other types from integers.
include "globals.mzn";

predicate shown(array[int] of var int: xs);
output [];

function array[int] of int: at(int: first, array[int] of int: xs) =
  array1d(first..first + length(xs) - 1, xs);

function array[int] of var int: at(int: first, array[int] of var int: xs) =
  array1d(first..first + length(xs) - 1, xs);

function array[int, int] of var int: grid(int: rows, array[int] of var int: xs) =
  array2d(1..rows, 1..length(xs) div rows, xs);

function array[int] of var bool: bools(array[int] of var int: xs) = [x = 1 | x in xs];

function var opt int: optional_of(int: none, var int: x) :: promise_total =
  let {
    var opt none + 1..ub(x): y;
    constraint absent(y) <-> x = none;
    constraint occurs(y) -> deopt(y) = x;
  } in y;

% The value none stands for absence. The tests pass the least value of the line's first domain.
function array[int] of var opt int: optional(int: none, array[int] of var int: xs) =
  [if not is_fixed(x) then optional_of(none, x) elseif fix(x) = none then <> else fix(x) endif | x in xs];

% The subset of 1..2 that has these bits.
function var set of int: set_of(var int: bits) :: promise_total =
  let {
    var set of 1..2: s;
    constraint 1 in s <-> bits in {1, 3};
    constraint 2 in s <-> bits in {2, 3};
  } in s;

function array[int] of var set of int: sets(array[int] of var int: xs) =
  [if is_fixed(x) then {v | v in 1..2 where fix(x) in {v, 3}} else set_of(x) endif | x in xs];

array[int] of int: tails = [1, 2, 3, 2];
array[int] of int: heads = [2, 3, 1, 1];
array[int] of int: weights = [1, 2, 3, 5];
function array[int] of var bool: nodes(array[int] of var int: xs) = bools(xs[1..3]);
function array[int] of var bool: arcs(array[int] of var int: xs) = bools(xs[4..7]);

array[int] of int: no_ints = [];
array[int] of bool: no_bools = [];
array[int] of var int: no_vars = [];
array[int] of var bool: no_flags = [];
array[int] of var opt int: no_options = [];
array[int] of var opt int: absentees = [<>, 0][1..1] ++ [<>, 0][1..1];
array[int] of var set of int: no_sets = [];
