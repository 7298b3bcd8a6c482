% The predicates that Regatta's FlatZinc reader knows beyond the builtins.
% FlatZinc arrays start at 1, so "first" carries the model's own first index.

predicate regatta_all_different(array[int] of var int: x, set of int: except);
predicate regatta_table(array[int] of var int: x, array[int] of int: cells);
predicate regatta_table_reif(array[int] of var int: x, array[int] of int: cells, var bool: b);
predicate regatta_table_imp(array[int] of var int: x, array[int] of int: cells, var bool: b);
predicate regatta_short_table(array[int] of var int: x, array[int] of int: cells, int: wildcard);
predicate regatta_regular(array[int] of var int: x, int: states, set of int: alphabet,
  array[int] of int: next, int: start, set of int: finals);
predicate regatta_automaton(array[int] of var int: x, int: states, array[int] of int: from,
  array[int] of set of int: letters, array[int] of int: to, int: start, set of int: finals);
predicate regatta_cumulative(array[int] of var int: starts, array[int] of var int: durations,
  array[int] of var int: heights, var int: capacity);
predicate regatta_cumulative_opt(array[int] of var int: starts, array[int] of var int: durations,
  array[int] of var int: heights, array[int] of var bool: present, var int: capacity);
predicate regatta_disjunctive_opt(array[int] of var int: starts, array[int] of var int: durations,
  array[int] of var bool: present);
predicate regatta_no_overlap(int: axes, array[int] of var int: origins,
  array[int] of var int: lengths, bool: zero_ignored);
predicate regatta_circuit(array[int] of var int: next, int: first, bool: may_be_empty);
predicate regatta_inverse(array[int] of var int: f, int: f_first, array[int] of var int: g, int: g_first);
predicate regatta_cardinality(array[int] of var int: x, array[int] of int: values,
  array[int] of var int: counts, bool: closed);
predicate regatta_cardinality_within(array[int] of var int: x, array[int] of int: values,
  array[int] of int: least, array[int] of int: most, bool: closed);
predicate regatta_count(array[int] of var int: x, var int: value, var int: n);
predicate regatta_among(array[int] of var int: x, set of int: values, var int: n);
predicate regatta_nvalue(array[int] of var int: x, var int: n);
predicate regatta_bin_packing(array[int] of var int: bins, array[int] of int: sizes,
  array[int] of var int: loads, int: first, bool: at_most);
predicate regatta_lex(array[int] of var int: x, array[int] of var int: y, bool: strict);
predicate regatta_precede(array[int] of int: values, array[int] of var int: x);
predicate regatta_arg_max(array[int] of var int: x, int: first, var int: index);
predicate regatta_arg_min(array[int] of var int: x, int: first, var int: index);
predicate regatta_element(var int: index, int: first, array[int] of var int: x, var int: result);
predicate regatta_element_2d(var int: i, set of int: rows, var int: j, set of int: columns,
  array[int] of var int: cells, var int: result);
