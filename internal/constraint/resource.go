package constraint

// Resource is a kind that says only that the tasks which run at any one time fit a capacity.
type Resource[T Operand] interface {
	Demand() (tasks []Task[T], capacity T)
}

func (c *Cumulative[T]) Demand() ([]Task[T], T) { return c.Tasks, c.Capacity }
