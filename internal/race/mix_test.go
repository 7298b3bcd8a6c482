package race

import (
	"slices"
	"strings"
	"testing"

	"github.com/regatta-solver/regatta/internal/ir"
)

func TestMixErrorsSayWhatIsWrong(t *testing.T) {
	for mix, want := range map[string]string{
		"pickdom":                       `unknown strategy "pickdom"; did you mean "pick/dom"?`,
		"CHS":                           `did you mean "chs"?`,
		"annealing":                     `unknown strategy "annealing"; there are: auto, classic, `,
		"chs,,learn":                    `unknown strategy ""; there are: `,
		"classic:lc=1":                  `"classic" is a whole mix, and takes no settings`,
		"auto:lc=1":                     `strategy "auto:lc=1": unknown key "lc"`,
		"auto:mac=false:learning=false": `learning or mac must stay on`,
		"chs:restrt=luby":               `strategy "chs:restrt=luby": unknown key "restrt"; did you mean "restart"?`,
		"chs:lc":                        `lc needs a value, as in lc=`,
		"chs:lc=1:lc=2":                 `lc is set twice`,
		"chs:restart=often":             `restart is "often", but must be one of geometric, luby, none`,
		"chs:learn=1":                   `learn is "1", but must be one of true, false`,
		"pick/dom:mode=4":               `mode is "4", but must be a whole number from 0 to 3`,
		"chs:lc=-1":                     `lc is "-1", but must be a whole number`,
		"chs:lc=":                       `lc is "", but must be a whole number`,
	} {
		if err := CheckMix(mix, nil); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q gives %v, want %s", mix, err, want)
		}
	}
}

func TestEveryDefaultCanBeWritten(t *testing.T) {
	for _, k := range List().Kinds {
		spec := k.Name
		for _, key := range k.Keys {
			spec += ":" + key.Name + "=" + key.Default
		}
		if err := CheckMix("classic, "+spec, nil); err != nil {
			t.Error(err)
		}
	}
}

func TestRepeatsVaryOnlyWhatTheMixLeftOpen(t *testing.T) {
	entries, err := parseMix("chs:ties=first,cacd", List().Kinds, nil)
	if err != nil {
		t.Fatal(err)
	}
	var got []string
	for _, e := range fill(entries, 4) {
		got = append(got, e.Name+" "+e.Settings["ties"])
	}
	if want := []string{"chs:ties=first first", "cacd first", "chs:ties=first#2 first", "cacd#2 random"}; !slices.Equal(got, want) {
		t.Errorf("filled with %q, want %q", got, want)
	}
}

func TestWrongConfigurationIsAnError(t *testing.T) {
	for want, config := range map[string]Config{
		"unknown strategy":      {Mix: "nothing"},
		"number of workers":     {Workers: -1},
		"no variable number 4":  {Assume: []Assumption{{Var: 4}}},
		"no variable number -1": {Hint: []ir.Assignment{{Var: -1}}},
		"no variable number 9":  {All: true, Over: []int{9}},
		"not within ±2^60":      {Assume: []Assumption{{Value: ir.Limit + 1}}},
	} {
		if _, err := Run(t.Context(), queens(4), config); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("the error is %v, want %s", err, want)
		}
	}
}

func TestAutoLeavesOutWhatIsSwitchedOff(t *testing.T) {
	var members []member
	for spec := range strings.FieldsSeq("learn rotate lns lns:learn=false sls chs:learn=true probe") {
		members = append(members, member{spec: spec, share: 1})
	}
	for mix, want := range map[string]string{
		"auto:learning=false":        "rotate lns:learn=false sls probe",
		"auto:mac=false":             "learn lns lns:learn=false sls chs:learn=true probe",
		"auto:lns=false:local=false": "learn rotate chs:learn=true probe",
		"auto:adapt=false":           "learn rotate lns lns:learn=false sls chs:learn=true probe",
	} {
		entries, err := parseMix(mix, List().Kinds, func() []instance { return spread(members, 1) })
		if err != nil {
			t.Fatal(err)
		}
		var names []string
		for _, e := range entries {
			names = append(names, e.Name)
		}
		if got := strings.Join(names, " "); got != want || entries[0].adaptive == (mix == "auto:adapt=false") {
			t.Errorf("%s is %s, want %s; adaptive is %t", mix, got, want, entries[0].adaptive)
		}
	}
}
