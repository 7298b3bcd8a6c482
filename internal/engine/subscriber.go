package engine

// Subscriber collects what one propagator listens to. The variables that it
// names make up the scope, which must cover all that the propagator reads.
type Subscriber struct {
	net  *Network
	prop int32
	traits
	scope     []Var
	wakes     []wake
	condition int32 // as subscription.tag has it
}

type wake struct {
	x Var
	subscription
}

// Priority replaces the default, Cheap.
func (s *Subscriber) Priority(p Priority) { s.priority = p }

// Idempotent promises that a run reaches the propagator's own fixpoint, so that
// its own changes need not wake it. Repeated variables usually break that.
func (s *Subscriber) Idempotent() { s.idempotent = true }

// Cost replaces the work charged for a run, which by default follows from scope
// and priority. A propagator whose runs vary calls Store.Charge as well.
func (s *Subscriber) Cost(units int) { s.cost = int32(max(1, min(units, 1<<20))) }

// Wake runs Propagate after any of the events on any of vars.
func (s *Subscriber) Wake(events Events, vars ...Var) {
	for _, x := range vars {
		s.net.Poll()
		s.listen(x, subscription{prop: s.prop, events: events})
	}
}

// WakeWhen runs Propagate after, at least, the change that makes l true.
func (s *Subscriber) WakeWhen(l Lit) { s.Wake(s.net.eventsMakingTrue(l), l.Var) }

// Condition is WakeWhen for a propagator that has nothing to do while l is false,
// so that the engine need not wake it then.
func (s *Subscriber) Condition(l Lit) {
	s.WakeWhen(l)
	d := s.net.domains[l.Var]
	l = s.net.asBound(l)
	if d.Max()-d.Min() == 1 && (l == GE(l.Var, d.Max()) || l == LE(l.Var, d.Min())) {
		s.condition = int32(l.Var)<<1 | int32(l.Op)
	}
}

// NotifyWhen calls the propagator's Notify with the tag after, at least, the
// change that makes l true.
func (s *Subscriber) NotifyWhen(l Lit, tag int) { s.Notify(s.net.eventsMakingTrue(l), l.Var, tag) }

func (n *Network) eventsMakingTrue(l Lit) Events {
	return [...]Events{OpGE: MinRaised, OpLE: MaxLowered, OpEQ: Assigned, OpNE: AnyChange}[n.asBound(l).Op]
}

// Cells returns the first of n consecutive cells, which start as 0 in every engine.
// A propagator that keeps all its state in them can be shared by the engines.
func (s *Subscriber) Cells(n int) Cell {
	first := Cell(s.net.cells)
	s.net.cells += n
	return first
}

// Notify calls the propagator's Notify with the tag after any of the events on x.
func (s *Subscriber) Notify(events Events, x Var, tag int) {
	s.net.notifies = true
	s.listen(x, subscription{prop: s.prop, tag: int32(tag), events: events, how: notify})
}

// Mention adds variables to the scope without listening to them.
func (s *Subscriber) Mention(vars ...Var) { s.scope = append(s.scope, vars...) }

func (s *Subscriber) listen(x Var, sub subscription) {
	s.Mention(x)
	if !s.net.constant(x) {
		s.wakes = append(s.wakes, wake{x, sub})
	}
}

// Slack returns a cell that the engine lowers by as much as the least value of
// the sum of coefs[i]*vars[i] rises. The propagator is woken when it drops below
// the cell that follows it. Instance must set both.
func (s *Subscriber) Slack(coefs []int64, vars []Var) Cell {
	slack := s.Cells(2)
	s.Mention(vars...)
	for i, x := range vars {
		side, coef := OpGE, coefs[i]
		if coef <= 0 {
			side, coef = OpLE, -coef
		}
		s.net.hearing[x].audience |= heardByMinTerms << side
		s.net.added.terms[side].add(int32(x), term{coef, slack, s.prop})
	}
	return slack
}
