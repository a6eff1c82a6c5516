package main

import (
	"fmt"
	"os"
	"sync"
	"time"

	"github.com/sfccheck/sfccheck/internal/parallel"
	"github.com/sfccheck/sfccheck/internal/text"
)

// progress tells standard error what a call is doing once it has taken a second.
// A terminal gets one line that is redrawn, and a log a line now and then.
type progress struct {
	mu       sync.Mutex
	doing    string
	shown    bool // the terminal's last line is ours
	terminal bool
	timer    *time.Timer
	start    time.Time
}

func startProgress() *progress {
	p := &progress{terminal: obeysEscapes(os.Stderr), start: time.Now()}
	p.mu.Lock()
	defer p.mu.Unlock()
	p.timer = time.AfterFunc(time.Second, func() { parallel.Detach(p.show) })
	return p
}

// set says what is being done; "" is nothing worth telling.
func (p *progress) set(format string, args ...any) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.doing = text.Safe(fmt.Sprintf(format, args...))
}

func (p *progress) show() {
	p.mu.Lock()
	defer p.mu.Unlock()
	line := fmt.Sprintf("sfccheck: %.0f s: %s", time.Since(p.start).Seconds(), p.doing)
	next := time.Second / 4
	switch {
	case p.doing == "":
	case p.terminal:
		fmt.Fprint(os.Stderr, "\r\x1b[K", text.Clip(line, 79))
		p.shown = true
	default:
		fmt.Fprintln(os.Stderr, line)
		next = 10 * time.Second
	}
	p.timer.Reset(next)
}

// makeRoom erases the progress line, before something else is printed.
func (p *progress) makeRoom() {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.shown {
		fmt.Fprint(os.Stderr, "\r\x1b[K")
	}
	p.shown, p.doing = false, ""
}

func (p *progress) stop() {
	p.makeRoom()
	p.timer.Stop()
}
