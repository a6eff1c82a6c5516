package symbolic

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/sfccheck/sfccheck/prove/internal/bdd"
	"github.com/sfccheck/sfccheck/prove/internal/concrete"
	"github.com/sfccheck/sfccheck/prove/internal/wasm"
	"github.com/sfccheck/sfccheck/prove/internal/word"
)

// An input has so many bits, and all its values are tried in wazero.
const inputBits = 4

// watched are the addresses whose words are compared after a call.
var watched = []uint32{0, 8, 16, 24, 32, 40, 48, 56, 64, 72, 120, 128, wasm.PageBytes - 16, wasm.PageBytes - 8}

func newArithmetic(t *testing.T) word.Arithmetic {
	return word.Arithmetic{Manager: bdd.New(t.Context(), inputBits, bdd.Limits{Nodes: 1 << 7 << inputBits << inputBits, Operations: 1 << 30})}
}

// hardNumber returns one near a place where operations go wrong.
func hardNumber(random *rand.Rand) uint64 {
	switch random.IntN(6) {
	case 0:
		return random.Uint64()
	case 1:
		return 1<<random.IntN(64) - random.Uint64N(2)
	case 2:
		return []uint64{1 << 31, 1 << 63, 1<<64 - 1, 0, wasm.PageBytes - 8, 0x40490FDB, 0x400921FB54442D18}[random.IntN(7)]
	case 3:
		return random.Uint64N(4)
	}
	return random.Uint64N(70)
}

// withVariables returns a number in which some bits are those of the input.
func withVariables(a word.Arithmetic, random *rand.Rand, n uint64) word.Word {
	bits := new(word.Bits)
	for i := range bits {
		bits[i] = word.Of(n).Bit(i)
	}
	for range random.IntN(6) {
		place := []int{random.IntN(3), random.IntN(7), random.IntN(64), 31, 63}[random.IntN(5)]
		bits[place] = a.Variable(random.IntN(inputBits)) ^ bdd.Node(random.IntN(2))
	}
	return word.FromBits(bits)
}

// valueOn reads a word's diagrams for one input.
func valueOn(a word.Arithmetic, w word.Word, input int) (n uint64) {
	for i := range 64 {
		at := w.Bit(i)
		for !at.IsConstant() {
			low, high := a.Branches(at, a.Top(at))
			at = []bdd.Node{low, high}[input>>a.Top(at)&1]
		}
		n |= uint64(at) << i
	}
	return n
}

// A subject is a module whose function 0 takes and gives values of type i64.
type subject struct {
	program *Program
	engine  *concrete.Program
}

func newSubject(t *testing.T, file []byte) subject {
	t.Helper()
	module, err := wasm.Decode(file)
	if err != nil {
		t.Fatal(err)
	}
	var s subject
	s.engine, err = concrete.Compile(t.Context(), module)
	if err == nil {
		s.program, err = Start(t.Context(), module, 1<<26, false)
	}
	if err != nil {
		t.Fatal(err)
	}
	return s
}

// check holds a run against wazero on each input. It returns the obstacle, if there is one, and
// else how many inputs did not trap.
func (s subject) check(t *testing.T, what string, a word.Arithmetic, arguments []word.Word) (returned int, obstacle error) {
	t.Helper()
	outcome, err := s.program.Run(t.Context(), a, Invocation{Arguments: arguments, Guard: bdd.True})
	if err != nil {
		return 0, err
	}
	for input := range 1 << inputBits {
		var numbers []uint64
		isConstant := true
		for _, w := range arguments {
			numbers = append(numbers, valueOn(a, w, input))
			isConstant = isConstant && w.Diagrams() == nil
		}
		got, want := endOn(a, outcome, input), s.endInWazero(t, numbers)
		if got != want {
			t.Fatalf("%s on %#x:\n got %s\nwant %s", what, numbers, got, want)
		}
		if want != "trap" {
			returned++
		}
		if isConstant {
			break
		}
	}
	return returned, nil
}

// endOn describes how a run ends for one input. It says so twice if the guards overlap.
func endOn(a word.Arithmetic, outcome Outcome, input int) (end string) {
	holds := func(guard bdd.Node) bool { return valueOn(a, word.FromTruth(guard), input) == 1 }
	if holds(outcome.Trapped) {
		end = "trap"
	}
	for _, r := range outcome.Returns {
		if !holds(r.Guard) {
			continue
		}
		var results, memory []uint64
		for _, w := range r.Results {
			results = append(results, valueOn(a, w, input))
		}
		for _, address := range watched {
			memory = append(memory, valueOn(a, r.Load(address, 8), input))
		}
		end += fmt.Sprintf("%x with memory %x", results, memory)
	}
	return end
}

func (s subject) endInWazero(t *testing.T, arguments []uint64) string {
	instance, err := s.engine.Start(t.Context(), false)
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = instance.Close(t.Context()) }()
	results, err := instance.Call(t.Context(), "f0", arguments...)
	if _, isTrap := errors.AsType[*concrete.Trap](err); isTrap {
		return "trap"
	} else if err != nil {
		t.Fatal(err)
	}
	var memory []uint64
	for _, address := range watched {
		memory = append(memory, instance.Read(address, 8))
	}
	return fmt.Sprintf("%x with memory %x", results, memory)
}

func randomBytes(random *rand.Rand, count int) (data []byte) {
	for range count {
		data = append(data, byte(random.Uint32()))
	}
	return data
}
