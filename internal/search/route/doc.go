// Package route proposes routes and tours for the largest sequence of a model.
//
// A move removes strings of nearby visits and inserts each where it costs least, under simulated
// annealing: slack induction by string removals (Christiaens and Vanden Berghe, 2020). Some moves
// first reverse part of a route, or exchange the tails of two. Long routes are also improved by
// chains of exchanges in the manner of Lin and Kernighan.
//
// A plan is evaluated in three layers, each dearer and asked less often than the one before:
//
//   - The plan itself keeps arcs, fees, penalties, capacities and profiles up to date. What an
//     insertion adds to them takes about constant time. Rules may be broken, at a price.
//   - A chain finds the cheapest levels of one route, where breaks, spans or costs that fall with
//     a level make the earliest ones wrong.
//   - The judge scores the whole model. It sees only records until it first disagrees.
//
// The last two make a review. A blind move is reviewed once, if the plan would accept it. A guided
// move reviews a few positions for each visit, and is chosen as often as reviews have been a surprise.
//
// The search does not know how long it will run, so it anneals in episodes that grow with the work
// so far, each on a region of nearby routes. The best plan then takes each group of routes that the
// episode has improved. It takes from the board's solution in the same way, so the gains of two
// searches add up.
package route
