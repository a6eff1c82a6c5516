package symbolic

import (
	"flag"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/sfccheck/sfccheck/prove/internal/wasm"
	w "github.com/sfccheck/sfccheck/prove/internal/wasmtest"
	"github.com/sfccheck/sfccheck/prove/internal/word"
)

var (
	seed   = flag.Uint64("seed", 1710, "the seed of the random tests")
	effort = flag.Int("effort", 1, "try so many times the usual number of random cases")
)

// operand makes a value of any type from two parameters.
func operand(t wasm.Type, n int) w.Code {
	first, second := w.Op("local.get", 2*n), w.Op("local.get", 2*n+1)
	switch t {
	case wasm.I32:
		return w.Seq(first, w.Op("i32.wrap_i64"))
	case wasm.F32:
		return w.Seq(first, w.Op("i32.wrap_i64"), w.Op("f32.reinterpret_i32"))
	case wasm.F64:
		return w.Seq(first, w.Op("f64.reinterpret_i64"))
	case wasm.V128:
		return w.Seq(w.I32(120), first, w.Op("i64.store", 0, 0), w.I32(128), second, w.Op("i64.store", 0, 0), w.I32(120), w.Op("v128.load", 0, 0))
	case wasm.FuncRef:
		return w.Seq(w.Op("ref.func", 1), w.Op("ref.null", int(wasm.FuncRef)), second, w.Op("i64.eqz"), w.Opcode(wasm.TypedSelect, 1, int(wasm.FuncRef)))
	}
	return first
}

// withImmediates encodes an instruction with random ones that are valid.
func withImmediates(op wasm.Opcode, random *rand.Rand) w.Code {
	name := op.String()
	var code w.Code
	switch {
	case op == wasm.I32Const, op == wasm.I64Const:
		return w.Const(op.Signature().Results[0], int64(hardNumber(random)))
	case strings.HasSuffix(name, ".const"):
		return append(w.Opcode(op), randomBytes(random, map[string]int{"f32": 4, "f64": 8, "v12": 16}[name[:3]])...)
	case op == wasm.Shuffle:
		return w.Opcode(op, random.Perm(32)[:16]...)
	case op == wasm.RefNull:
		return w.Opcode(op, int(wasm.FuncRef))
	case op == wasm.MemoryInit:
		return w.Opcode(op, 1, 0)
	case op == wasm.MemoryCopy:
		return w.Opcode(op, 0, 0)
	case op == wasm.TableInit, op == wasm.TableCopy:
		return w.Opcode(op, random.IntN(2), random.IntN(2))
	case strings.HasPrefix(name, "memory."):
		return w.Opcode(op, 0)
	case strings.HasPrefix(name, "table."), strings.HasSuffix(name, ".drop"), op == wasm.RefFunc:
		return w.Opcode(op, random.IntN(2))
	case strings.Contains(name, ".load"), strings.Contains(name, ".store"):
		code = w.Opcode(op, 0, []int{0, 0, 3, 118, wasm.PageBytes - 20, -1}[random.IntN(6)])
	default:
		code = w.Opcode(op)
	}
	if strings.Contains(name, "_lane") {
		code = append(code, byte(random.IntN(2)))
	}
	return code
}

// aroundInstruction returns a module whose function 0 runs one instruction and stores its result.
// It returns what then shows of the tables, the size of the memory and the segments.
func aroundInstruction(op wasm.Opcode, random *rand.Rand) []byte {
	signature := op.Signature()
	var body w.Code
	if signature.Results != nil {
		body = w.I32(64)
	}
	for n, t := range signature.Params {
		body = append(body, operand(t, n)...)
	}
	body = append(body, withImmediates(op, random)...)
	for _, t := range signature.Results {
		if t == wasm.FuncRef {
			body, t = append(body, w.Op("ref.is_null")...), wasm.I32
		}
		body = append(body, w.Op(t.String()+".store", 0, 0)...)
	}
	switch op {
	case wasm.DataDrop:
		body = w.Seq(body, w.I32(0), w.I32(1), w.I32(1), w.Op("memory.init", 1, 0))
	case wasm.ElemDrop:
		body = w.Seq(body, w.I32(0), w.I32(1), w.I32(1), w.Op("table.init", 1, 0))
	}
	body = w.Seq(body, w.Op("memory.size", 0))
	for table := range 2 {
		body = w.Seq(body, w.I32(9), w.Op("i32.mul"), w.Op("table.size", table), w.Op("i32.add"))
		for entry := range 3 {
			body = w.Seq(body, w.I32(2), w.Op("i32.mul"), w.I32(entry), w.Op("table.get", table), w.Op("ref.is_null"), w.Op("i32.add"))
		}
	}
	main := wasm.Signature{Params: slices.Repeat([]wasm.Type{wasm.I64}, 6), Results: []wasm.Type{wasm.I64}}
	return w.Module{
		Types:     []wasm.Signature{main, {}},
		Functions: []w.Function{{Body: w.Seq(body, w.Op("i64.extend_i32_u"))}, {Type: 1}},
		Data:      randomBytes(random, 140),
	}.Bytes()
}

// mayStop reports whether an instruction is one that is not followed on all operands.
func mayStop(op wasm.Opcode) bool {
	name := op.String()
	isMove := strings.HasSuffix(name, "load") || strings.HasSuffix(name, "store") || strings.Contains(name, "reinterpret") || strings.Contains(name, "_zero") && op <= wasm.V128Load64Zero
	return !isMove && (op >= wasm.V128Load || strings.Contains(name, "f32") || strings.Contains(name, "f64"))
}

// The tests of whole programs have the instructions without a signature.
func TestEveryInstructionAgainstWazero(t *testing.T) {
	for op := range wasm.Opcodes() {
		if op < wasm.TableGet {
			continue
		}
		random := rand.New(rand.NewPCG(*seed, uint64(op)))
		modules, rounds, returned := 4, 8, 0
		if mayStop(op) {
			modules = 2
		}
		for module := 0; module < modules**effort || returned == 0 && module < 100; module++ {
			s := newSubject(t, aroundInstruction(op, random))
			for round := range rounds {
				a := newArithmetic(t)
				arguments := make([]word.Word, 6)
				for i := range arguments {
					n := hardNumber(random)
					arguments[i] = word.Of(n)
					if round%4 >= 2 && (!mayStop(op) || round == 2) {
						arguments[i] = withVariables(a, random, n)
					}
				}
				count, obstacle := s.check(t, op.String(), a, arguments)
				if obstacle != nil && (!mayStop(op) || round != 2 && !strings.Contains(obstacle.Error(), "NaN")) {
					t.Fatalf("%v: %v", op, obstacle)
				}
				returned += count
			}
		}
		if returned == 0 {
			t.Errorf("%v was never run to its end", op)
		}
	}
}

// Random operands seldom hit these.
func TestTheEdgesOfDivision(t *testing.T) {
	random := rand.New(rand.NewPCG(*seed, 0))
	for _, name := range []string{"i32.div_s", "i32.rem_s", "i64.div_s", "i64.rem_s", "i64.div_u", "i64.rem_u"} {
		s := newSubject(t, aroundInstruction(wasm.Named(name), random))
		a := newArithmetic(t)
		pick := func(first int, numbers ...uint64) word.Word {
			low := a.Select(a.Variable(first), word.Of(numbers[0]), word.Of(numbers[1]))
			return a.Select(a.Variable(first+1), low, a.Select(a.Variable(first), word.Of(numbers[2]), word.Of(numbers[3])))
		}
		arguments := []word.Word{pick(0, 1<<31, 1<<63, 1<<64-1, 7), {}, pick(2, 0, 1<<64-1, 1<<63+1, 1<<31), {}, {}, {}}
		if returned, obstacle := s.check(t, name, a, arguments); obstacle != nil || returned < 8 {
			t.Errorf("%s returned on %d inputs (%v)", name, returned, obstacle)
		}
	}
}
