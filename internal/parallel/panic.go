package parallel

import (
	"fmt"
	"runtime"
	"strings"
	"sync/atomic"
)

// A Panic is a panic that was caught, with the place where it began. This package
// raises it again in the goroutine that waits for the work.
type Panic struct {
	// Value is what was passed to panic.
	Value any
	// Stack has a line for each of the innermost calls, the innermost first.
	Stack string
}

func (p *Panic) Error() string { return fmt.Sprintf("%v\n%s", p.Value, p.Stack) }

// Unwrap returns the value if that is an error, such as a [runtime.Error].
func (p *Panic) Unwrap() error {
	err, _ := p.Value.(error)
	return err
}

// Catch calls work, and returns its panic, or nil.
func Catch(work func()) (caught *Panic) {
	watch(work, func(p *Panic) { caught = p })
	return caught
}

// watch calls work and then ended, with nil only if work returned. So [runtime.Goexit]
// counts as a panic too, since it leaves no result either.
func watch(work func(), ended func(*Panic)) {
	returned := false
	defer func() {
		if returned {
			ended(nil)
			return
		}
		switch value := recover().(type) {
		case *Panic:
			ended(value)
		case nil:
			ended(&Panic{Value: "the work ended without returning", Stack: innermostCalls()})
		default:
			ended(&Panic{Value: value, Stack: innermostCalls()})
		}
	}()
	work()
	returned = true
}

// innermostCalls describes the stack below the deferred function of watch.
func innermostCalls() string {
	const skipped = 3 // runtime.Callers, this function and its caller
	var counters [16]uintptr
	frames := runtime.CallersFrames(counters[:runtime.Callers(skipped, counters[:])])
	var lines []string
	for more := true; more; {
		var frame runtime.Frame
		frame, more = frames.Next()
		if !strings.HasPrefix(frame.Function, "runtime.") {
			function := frame.Function[strings.LastIndex(frame.Function, "/")+1:]
			file := frame.File[strings.LastIndex(frame.File, "/")+1:]
			lines = append(lines, fmt.Sprintf("\tin %s (%s:%d)", function, file, frame.Line))
		}
	}
	return strings.Join(lines, "\n")
}

var strayHandler atomic.Pointer[func(*Panic)]

// HandleStrayPanics has handle called with the panic of any work that nobody waits for.
// It is for a main function. Without it, such a panic ends the process as usual.
func HandleStrayPanics(handle func(*Panic)) { strayHandler.Store(&handle) }

func reportStray(p *Panic) {
	handle := strayHandler.Load()
	if handle == nil {
		panic(p)
	}
	(*handle)(p)
}
