% A combinatorial tender: carriers bid for bundles of freight lanes, and lanes that no winning bid covers go to
% the spot market. The shipper wants five to eight carriers, none with more than a quarter of the loads,
% and each with enough to make a contract worth while.
int: seed = 2644;
function int: draw(int: stream, int: i, int: low, int: high) =
  let { int: a = seed + 104729 * stream + 7919 * i; int: b = a * a mod 1000003 } in low + b * (a + b) mod 999983 mod (high - low + 1);

int: n = 70;
set of int: Lane = 1..n;
set of int: Carrier = 1..14;
set of int: Bid = 1..252;
array[Lane] of int: loads = [draw(1, l, 5, 60) | l in Lane];
array[Lane] of int: spot = [loads[l] * draw(2, l, 8, 25) | l in Lane];
array[Bid] of Carrier: bidder = [1 + b mod max(Carrier) | b in Bid];
array[Bid] of set of Lane: bundle =
  [{1 + (5 * bidder[b] + draw(3 + k, b, 0, 27)) mod n | k in 1..draw(3, b, 1, 5)} | b in Bid];
array[Bid] of int: asks = [sum(l in bundle[b])(spot[l]) * (draw(9, b, 78, 98) - 2 * card(bundle[b])) div 100 | b in Bid];

array[Bid] of var bool: wins;
array[Carrier] of var bool: signed;
array[Lane] of var bool: unsold;
array[Carrier] of var int: volume = [sum(b in Bid where bidder[b] = c, l in bundle[b])(loads[l] * wins[b]) | c in Carrier];
constraint forall(l in Lane)(unsold[l] \/ exists(b in Bid where l in bundle[b])(wins[b]));
constraint forall(b in Bid)(wins[b] -> signed[bidder[b]]);
constraint forall(c in Carrier)(4 * volume[c] <= sum(loads) /\ (signed[c] -> volume[c] >= 150));
constraint sum(signed) in 5..8;
solve minimize sum(b in Bid)(asks[b] * wins[b]) + sum(l in Lane)(spot[l] * unsold[l]);
