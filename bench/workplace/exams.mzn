% Examination timetabling: a session for each exam, three sessions a day. No student sits two at once, and
% the halls have 230 seats. Students mind two exams on a day, and markers mind large exams at the end.
include "globals.mzn";
int: seed = 1685;
function int: draw(int: stream, int: i, int: low, int: high) =
  let { int: a = seed + 104729 * stream + 7919 * i; int: b = a * a mod 1000003 } in low + b * (a + b) mod 999983 mod (high - low + 1);

int: n = 70;
set of int: Exam = 1..n;
set of int: Student = 1..600;
set of int: Session = 0..17;
% Three exams from the student's own department of ten, and one from it or the next.
array[Student] of set of Exam: sits = [let { int: first = 10 * draw(1, s, 0, 6) } in
  {first + draw(1 + k, s, 1, 10) | k in 1..3} union {1 + (first + draw(5, s, 0, 19)) mod n} | s in Student];
array[Exam] of set of Student: takers = [{s | s in Student where e in sits[s]} | e in Exam];
array[Exam, Exam] of int: both = array2d(Exam, Exam, [card(takers[e] intersect takers[f]) | e, f in Exam]);

array[Exam] of var Session: session;
array[Exam] of var int: day = [session[e] div 3 | e in Exam];
constraint forall(s in Student)(all_different([session[e] | e in sits[s]]));
constraint forall(t in Session)(sum(e in Exam)(card(takers[e]) * (session[e] = t)) <= 230);
constraint forall(e in 1..n - 1 where e mod 10 = 1)(session[e] < session[e + 1]);
solve minimize sum(e, f in Exam where e < f /\ both[e, f] > 0)(
    both[e, f] * ((day[e] = day[f]) + 2 * (day[e] = day[f] /\ abs(session[e] - session[f]) = 1)))
  + 10 * sum(e in Exam where card(takers[e]) >= 36)(day[e] >= 4);
