package source

import "context"

// abort unwinds a parser.
type abort struct{ err error }

// Abort ends the reading with an error. A caller must have deferred [Catch].
func Abort(err error) { panic(abort{err}) }

// Check aborts if there is an error.
func Check(err error) {
	if err != nil {
		Abort(err)
	}
}

// StopIfDone aborts with the context's error.
func StopIfDone(ctx context.Context) { Check(ctx.Err()) }

// Catch, deferred, stores the error of an [Abort].
func Catch(err *error) {
	switch thrown := recover().(type) {
	case nil:
	case abort:
		*err = thrown.err
	default:
		panic(thrown)
	}
}
