package generate

import (
	"fmt"
	"maps"
	"math"
	"math/rand/v2"
	"slices"
)

// sample draws count distinct numbers below limit, in increasing order, by
// Floyd's algorithm.
func sample(random *rand.Rand, count, limit int64) []int64 {
	chosen := make(map[int64]bool, count)
	for top := limit - count; top < limit; top++ {
		if v := random.Int64N(top + 1); chosen[v] {
			chosen[top] = true
		} else {
			chosen[v] = true
		}
	}
	return slices.Sorted(maps.Keys(chosen))
}

// drawScopes draws sets of variables, all different unless they may repeat.
func drawScopes(random *rand.Rand, vars, arity, count int, repeat bool) ([][]int, error) {
	possible := 1.0
	for i := range arity {
		possible = possible * float64(vars-i) / float64(i+1)
	}
	if arity > vars || !repeat && float64(count) > math.Round(possible) {
		return nil, fmt.Errorf("%d variables are too few for %d scopes of %d", vars, count, arity)
	}
	var scopes [][]int
	seen := map[string]bool{}
	for len(scopes) < count {
		var scope []int
		for _, x := range sample(random, int64(arity), int64(vars)) {
			scope = append(scope, int(x))
		}
		if key := fmt.Sprint(scope); repeat || !seen[key] {
			seen[key], scopes = true, append(scopes, scope)
		}
	}
	return scopes, nil
}

// randomNetwork draws the scopes now, and the relations from a stream of their own.
func randomNetwork(ps parameters, values, count, arity int, repeat bool, draw func(*rand.Rand, []int) relation) (network, error) {
	random := ps.random()
	scopes, err := drawScopes(random, ps.int("n"), arity, count, repeat)
	seed := random.Uint64()
	return network{vars: ps.int("n"), values: values, scopes: scopes, relations: func() func([]int) relation {
		stream := rand.New(rand.NewPCG(seed, 1))
		return func(scope []int) relation { return draw(stream, scope) }
	}}, err
}

// tupleCount returns values^arity, if that is at most limit.
func tupleCount(values, arity int, limit int64) (int64, error) {
	count := int64(1)
	for range arity {
		if count > limit/int64(values) {
			return 0, fmt.Errorf("%d values at arity %d make more than %d tuples", values, arity, limit)
		}
		count *= int64(values)
	}
	return count, nil
}

func pairsWhere(values int, allowed func(a, b int) bool) []int64 {
	var codes []int64
	for code := range values * values {
		if allowed(code/values, code%values) {
			codes = append(codes, int64(code))
		}
	}
	return codes
}

func randomTables(ps parameters) (network, error) {
	d, arity, tuples := ps.int("d"), ps.int("arity"), int64(ps.int("tuples"))
	all, err := tupleCount(d, arity, math.MaxInt64)
	if err != nil {
		return network{}, err
	}
	if tuples > all {
		return network{}, fmt.Errorf("tuples is %d, but only %d exist", tuples, all)
	}
	return randomNetwork(ps, d, ps.int("e"), arity, false, func(random *rand.Rand, _ []int) relation {
		return relation{allowed: sample(random, tuples, all)}
	})
}

func modelD(ps parameters) (network, error) {
	d, tightness := ps.int("d"), ps.float("t")
	return randomNetwork(ps, d, ps.int("e"), 2, false, func(random *rand.Rand, _ []int) relation {
		return relation{allowed: pairsWhere(d, func(_, _ int) bool { return random.Float64() >= tightness })}
	})
}

// modelRB draws its scopes with repetition. A forced instance hides a solution,
// whose tuples no constraint forbids.
func modelRB(ps parameters) (network, error) {
	n, arity := ps.float("n"), ps.int("arity")
	d := int(math.Round(math.Pow(n, ps.float("alpha"))))
	all, err := tupleCount(d, arity, 1e8)
	if err != nil {
		return network{}, err
	}
	allowed := all - int64(math.Round(ps.float("p")*float64(all)))
	forced := ps.int("forced") == 1
	if forced && allowed == 0 {
		return network{}, fmt.Errorf("p=%g forbids every tuple, so no solution can be forced", ps.float("p"))
	}
	hidden := make([]int64, int(n))
	secret := rand.New(rand.NewPCG(ps.seed(), 2))
	for x := range hidden {
		hidden[x] = secret.Int64N(int64(d))
	}
	count := int(math.Round(ps.float("r") * n * math.Log(n)))
	return randomNetwork(ps, d, count, arity, true, func(random *rand.Rand, scope []int) relation {
		codes := sample(random, allowed, all)
		var kept int64
		for _, x := range scope {
			kept = kept*int64(d) + hidden[x]
		}
		if forced && !slices.Contains(codes, kept) {
			codes[random.IntN(len(codes))] = kept
			slices.Sort(codes)
		}
		return relation{allowed: codes}
	})
}

// randomDistances resembles frequency assignment. Each constraint is a single
// comparison, so no solver gains or loses pruning by splitting a conjunction.
func randomDistances(ps parameters) (network, error) {
	d := ps.int("d")
	return randomNetwork(ps, d, ps.int("e"), 2, false, func(random *rand.Rand, scope []int) relation {
		operator, k := "gt", random.IntN(3)
		if random.IntN(2) == 0 {
			operator, k = "ne", 1+random.IntN(5)
		}
		return relation{
			expression: fmt.Sprintf("%s(dist(%s),%d)", operator, names(scope, ","), k),
			allowed: pairsWhere(d, func(a, b int) bool {
				distance := max(a-b, b-a)
				return distance > k || operator == "ne" && distance < k
			}),
		}
	})
}
