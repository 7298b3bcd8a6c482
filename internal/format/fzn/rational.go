package fzn

import (
	"iter"
	"math"
	"math/big"
	"strconv"
	"strings"
)

const (
	// A float with so many digits may be computed, not typed.
	computedDigits = 15
	// printing is the relative error of a computed float in the 16 digits that MiniZinc prints.
	printing = 2e-15
	// ownRounding is the relative error that sums and products may have left in a float.
	ownRounding = 1e-14
	// The error that it may have from larger numbers that cancelled: relative, or absolute.
	inheritedShare, inheritedRounding = 1e-12, 1e-8
	// grainedRounding is the absolute one where the float's bits show that something cancelled.
	grainedRounding = 1e-6
	// mostNoise limits every error, so that cents count at any size.
	mostNoise = 5e-4
)

// number is what a float literal stands for.
type number struct {
	value *big.Rat
	// rounded marks a computed float that is near no simpler number, such as sqrt(2).
	rounded bool
	// doubt is how far the value may be from an irrational number that the model meant.
	doubt float64
}

// numberOf returns the decimal as written, unless that is a simpler number plus noise:
// 0.30000000000000004 is 3/10, 0.3333333333333333 is 1/3, and 62.29999999981374 is 623/10.
func numberOf(f float64) number {
	const typedDigits = 9 // by chance, a computed float may print with few more
	written, size := decimal(f, -1), math.Abs(f)
	if digitsOf(f) <= typedDigits || times(written, big.NewRat(1000, 1)).IsInt() {
		return number{value: written}
	}
	computed, grain := isComputed(f), grainOf(f)
	n, best := number{value: written, rounded: computed, doubt: printing * size}, 1.0
	for c := range simplerNumbers(f) {
		noise := math.Abs(c.near - f)
		chance := noise / size * c.alike // that an arbitrary float is so near a number so simple
		if odds := chance / allowedChance(noise, size, grainNoise(grain, c.near), computed); odds < best {
			n, best = number{value: c.value(), doubt: printing*size + min(noise, inheritedShare*size)}, odds
		}
	}
	return n
}

// allowedChance says how much of a coincidence may be taken for noise: the more,
// the more surely rounding could have left that much.
func allowedChance(noise, size, fromGrain float64, computed bool) float64 {
	switch {
	case noise > mostNoise:
		return 0
	case noise < fromGrain, computed && noise <= ownRounding*size:
		return 2e-2
	case computed && noise <= inheritedShare*size:
		return 2e-3
	case noise <= printing*size, // the last of the 16 digits happen to be zeros
		fromGrain > 0 && noise <= grainedRounding: // a multiple of a difference
		return 1e-4
	case computed && noise <= inheritedRounding:
		return 4e-6
	}
	return 0
}

// grainNoise returns the noise that a grain explains near a number. Near a whole
// one that is less, since a model may well mean 1 - 2^-16.
func grainNoise(grain, near float64) float64 {
	const roundings = 4
	if near == math.Trunc(near) {
		return min(roundings*grain, grainedRounding)
	}
	return roundings * grain
}

// grainOf returns the power of two that f is a multiple of, if that is far above its
// own last bit; or else 0. The difference of large floats has their last bit for its grain.
func grainOf(f float64) float64 {
	const printedDigits, typedDigits, farAbove = 16, 12, 50
	if digitsOf(f) <= typedDigits && decimal(f, -1).Cmp(new(big.Rat).SetFloat64(f)) == 0 {
		return 0 // a typed number, such as 1.0009765625
	}
	printed := func(f float64) string { return strconv.FormatFloat(f, 'e', printedDigits-1, 64) }
	size, text := math.Abs(f), printed(f)
	lastDigit := math.Pow10(int(math.Floor(math.Log10(size))) + 1 - printedDigits)
	_, exponent := math.Frexp(size)
	for grain := math.Ldexp(1, exponent); grain > farAbove*max(lastDigit, size/(1<<52)); grain /= 2 {
		if multiple := math.Round(f/grain) * grain; math.Abs(multiple-f) <= printing*size && printed(multiple) == text {
			return grain
		}
	}
	return 0
}

// candidate is a number that a float may stand for.
type candidate struct {
	near  float64
	alike float64 // about how many numbers of that magnitude are as simple
	value func() *big.Rat
}

// simplerNumbers yields the shorter decimals near f, and its convergents.
func simplerNumbers(f float64) iter.Seq[candidate] {
	const mostAlike = 1e13
	return func(yield func(candidate) bool) {
		for digits, written := 1, digitsOf(f); digits < written && math.Pow10(digits) <= mostAlike; digits++ {
			shorter, _ := strconv.ParseFloat(strconv.FormatFloat(f, 'e', digits-1, 64), 64) // too large is far off
			if !yield(candidate{shorter, math.Pow10(digits), func() *big.Rat { return decimal(f, digits) }}) {
				return
			}
		}
		p, q, earlierP, earlierQ := 1.0, 0.0, 0.0, 1.0
		for rest := math.Abs(f); ; {
			whole := math.Floor(rest)
			p, q, earlierP, earlierQ = whole*p+earlierP, whole*q+earlierQ, p, q
			signed := math.Copysign(p, f)
			c := candidate{signed / q, max(p*q, q, 10), func() *big.Rat { return big.NewRat(int64(signed), int64(q)) }}
			inBinary := math.Mod(q, 1<<12) == 0 // that is how f is stored, and no reason for it
			if !(c.alike <= mostAlike) || p != 0 && !inBinary && !yield(c) {
				return
			}
			rest = 1 / (rest - whole)
		}
	}
}

// isResidue reports whether f may be what rounding leaves of a difference that
// is zero, as 5.551115123125783e-17 is of 0.1 + 0.2 - 0.3.
func isResidue(f float64) bool {
	size := math.Abs(f)
	if size <= math.SmallestNonzeroFloat64 || size > mostNoise { // MiniZinc writes x > 0 as x >= the least float
		return false
	}
	return isComputed(f) && size <= inheritedRounding || size <= grainNoise(grainOf(f), 0)
}

func isComputed(f float64) bool { return digitsOf(f) >= computedDigits }

func digitsOf(f float64) int {
	mantissa, _, _ := strings.Cut(strconv.FormatFloat(math.Abs(f), 'e', -1, 64), "e")
	return max(len(mantissa)-len("."), 1)
}

// decimal rounds f to so many digits, or for -1 to the fewest that tell it from other floats.
func decimal(f float64, digits int) *big.Rat {
	r, _ := new(big.Rat).SetString(strconv.FormatFloat(f, 'e', max(digits-1, -1), 64))
	return r
}

func (n number) plus(m number) number {
	return number{new(big.Rat).Add(n.value, m.value), n.rounded || m.rounded, n.doubt + m.doubt}
}

func (n number) times(m number) number {
	return number{times(n.value, m.value), n.rounded || m.rounded, n.doubt*m.size() + m.doubt*n.size()}
}

// inverse is for a number that is not zero.
func (n number) inverse() number {
	return number{new(big.Rat).Inv(n.value), n.rounded, n.doubt / n.size() / n.size()}
}

func (n number) size() float64 { return math.Abs(toFloat(n.value)) }

func integer(v int64) number { return number{value: big.NewRat(v, 1)} }

func toFloat(r *big.Rat) float64 {
	f, _ := r.Float64()
	return f
}

func nearest(r *big.Rat) *big.Int { return floor(new(big.Rat).Add(r, big.NewRat(1, 2))) }

func floor(r *big.Rat) *big.Int { return new(big.Int).Div(r.Num(), r.Denom()) }

func ceiling(r *big.Rat) *big.Int {
	n := floor(negative(r))
	return n.Neg(n)
}

func negative(r *big.Rat) *big.Rat   { return new(big.Rat).Neg(r) }
func times(a, b *big.Rat) *big.Rat   { return new(big.Rat).Mul(a, b) }
func over(a, b *big.Rat) *big.Rat    { return new(big.Rat).Quo(a, b) }
func whole(n *big.Int) *big.Rat      { return new(big.Rat).SetInt(n) }
func reciprocal(n *big.Int) *big.Rat { return new(big.Rat).SetFrac(big.NewInt(1), n) }

func lcm(a, b *big.Int) *big.Int {
	n := new(big.Int).GCD(nil, nil, a, b)
	return n.Mul(n.Quo(a, n), b)
}
