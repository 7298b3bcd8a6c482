package portfolio

import (
	"errors"
	"strings"

	"github.com/regatta-solver/regatta/internal/race"
	"github.com/regatta-solver/regatta/internal/search/strategy"
	"github.com/regatta-solver/regatta/sharing"
)

// Strategy is one item of a mix. [Auto] and the function New of the packages mac, sls
// and fac make one. Its String method gives its name in a [Result], which [WithMix] takes too.
type Strategy = strategy.Spec

// Auto is the default mix, to race beside other strategies.
func Auto() Strategy { return strategy.Specify(strategy.Kind{Name: "auto"}) }

// WithStrategies is [WithMix] without strings, and either replaces the other:
//
//	WithStrategies(mac.New(heuristics.PickDom(), mac.LastConflict(2)), sls.New(), fac.New())
func WithStrategies(strategies ...Strategy) Option {
	var names []string
	for _, s := range strategies {
		names = append(names, s.String())
	}
	mix := strings.Join(names, ",")
	return Option{"WithStrategies", func(q *question) error {
		if mix == "" {
			return errors.New("needs at least one strategy")
		}
		q.config.Mix = mix
		return race.CheckMix(mix, nil)
	}}
}

// WithSharing says what the strategies tell each other. The default is [sharing.Everything].
func WithSharing(policy sharing.Policy) Option {
	return always(func(q *question) { q.config.NoSharing = strategy.Sharing(policy).Muted() })
}
