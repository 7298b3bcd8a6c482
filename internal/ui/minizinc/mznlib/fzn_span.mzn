include "regatta_span.mzn";

predicate fzn_span(var opt int: span_start, var int: span_duration,
    array[int] of var opt int: start, array[int] of var int: duration) =
  regatta_span(span_start, span_duration, start, duration);
