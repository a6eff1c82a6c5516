package symbolic

import (
	"sync"

	"github.com/sfccheck/sfccheck/prove/internal/wasm"
	"github.com/sfccheck/sfccheck/prove/internal/word"
)

// plainSteps holds the instructions on variables and the stack, with their effect on its height.
var plainSteps = map[wasm.Opcode]struct {
	kind   stepKind
	change int
}{
	wasm.Drop: {dropStep, -1}, wasm.Select: {selectStep, -2}, wasm.TypedSelect: {selectStep, -2},
	wasm.LocalGet: {getLocalStep, 1}, wasm.LocalSet: {setLocalStep, -1}, wasm.LocalTee: {teeLocalStep, 0},
	wasm.GlobalGet: {getGlobalStep, 1}, wasm.GlobalSet: {setGlobalStep, -1},
}

// The sizes of the accesses from i32.load to i64.store32, in bytes. A negative one extends the sign.
var accessBytes = [...]int{4, 8, 4, 8, -1, 1, -2, 2, -1, 1, -2, 2, -4, 4, 4, 8, 4, 8, 1, 2, 1, 2, 4}

// extendedBytes holds how much of its operand each extension of a sign reads.
var extendedBytes = map[wasm.Opcode]int{
	wasm.I32Extend8S: 1, wasm.I32Extend16S: 2, wasm.I64Extend8S: 1, wasm.I64Extend16S: 2, wasm.I64Extend32S: 4, wasm.I64ExtendI32S: 4,
}

// addressBelowValue is the needsNumbers of a store.
const addressBelowValue = 0b10

// operation translates an instruction that is no control flow.
func (t *translator) operation() {
	op := t.source.Opcode
	if plain, isPlain := plainSteps[op]; isPlain {
		t.add(step{kind: plain.kind}, plain.change)
		return
	}
	signature := op.Signature()
	var s step
	switch {
	case op == wasm.I64ExtendI32U, op.Within(wasm.I32ReinterpretF32, wasm.F64ReinterpretI64): // the bits stay
		return
	case op.Within(wasm.I32Const, wasm.F64Const), op == wasm.V128Const, op == wasm.RefNull, op == wasm.RefFunc:
		s = step{kind: constantStep}

	case op.Within(wasm.I32Add, wasm.I32Rotr):
		s = step{kind: binaryStep, operator: word.Add + word.Operator(op-wasm.I32Add), width: 32}
	case op.Within(wasm.I64Add, wasm.I64Rotr):
		s = step{kind: binaryStep, operator: word.Add + word.Operator(op-wasm.I64Add), width: 64}
	case op.Within(wasm.I32Eq, wasm.I32GeU):
		s = step{kind: binaryStep, operator: word.Eq + word.Operator(op-wasm.I32Eq), width: 32}
	case op.Within(wasm.I64Eq, wasm.I64GeU):
		s = step{kind: binaryStep, operator: word.Eq + word.Operator(op-wasm.I64Eq), width: 64}
	case op == wasm.I32Eqz, op == wasm.I64Eqz, op == wasm.RefIsNull, op == wasm.I32WrapI64,
		op.Within(wasm.I32Clz, wasm.I32Ones), op.Within(wasm.I64Clz, wasm.I64Ones), extendedBytes[op] != 0:
		s = step{kind: unaryStep, width: signature.Results[0].IntegerBits(), bytes: extendedBytes[op]}

	case op.Within(wasm.I32Load, wasm.I64Load32U):
		bytes := accessBytes[op-wasm.I32Load]
		s = step{kind: loadStep, bytes: max(bytes, -bytes), extendsSign: bytes < 0, width: signature.Results[0].IntegerBits()}
	case op.Within(wasm.I32Store, wasm.I64Store32):
		s = step{kind: storeStep, bytes: accessBytes[op-wasm.I32Load], needsNumbers: addressBelowValue}
	case op.Within(wasm.V128Load, wasm.V128Store), op.Within(wasm.V128Load8Lane, wasm.V128Load64Zero):
		t.vectorAccess()
		return
	case op == wasm.MemoryFill:
		s = step{kind: bulkStep, needsNumbers: 0b101}
	case op.Within(wasm.MemoryInit, wasm.TableFill), op.Within(wasm.TableGet, wasm.TableSet), op.Within(wasm.MemorySize, wasm.MemoryGrow):
		s = step{kind: bulkStep, needsNumbers: 1<<len(signature.Params) - 1}

	default:
		s = step{kind: calculateStep, operation: t.source}
	}
	if op == wasm.I32And || op == wasm.I64And {
		t.noteMask()
	}
	t.add(s, effectOf(signature))
}

// noteMask tells a shift if only some bits of its result are about to be kept. Compilers turn a
// small table into a constant that is shifted by the index and masked, and its other bits would
// take most of a proof's time.
func (t *translator) noteMask() {
	last := len(t.steps) - 1
	if last < 1 || t.steps[last].kind != constantStep {
		return
	}
	shift := last - 1
	if shift > 0 && t.steps[shift].source.Opcode == wasm.I32WrapI64 {
		shift--
	}
	if s := &t.steps[shift]; s.kind == binaryStep && s.operator == word.ShrU {
		s.masked = t.steps[last].source.Low
	}
}

// vectorParts holds the instructions into which an access to a vector is taken apart. Those
// with four entries go by the size of a lane, from 1 to 8 bytes.
var vectorParts = sync.OnceValue(func() (parts struct{ splat, replace, extract, extend []wasm.Opcode }) {
	named := func(names ...string) (all []wasm.Opcode) {
		for _, name := range names {
			all = append(all, wasm.Named(name))
		}
		return all
	}
	parts.splat = named("i8x16.splat", "i16x8.splat", "i32x4.splat", "i64x2.splat")
	parts.replace = named("i8x16.replace_lane", "i16x8.replace_lane", "i32x4.replace_lane", "i64x2.replace_lane")
	parts.extract = named("i8x16.extract_lane_u", "i16x8.extract_lane_u", "i32x4.extract_lane", "i64x2.extract_lane")
	parts.extend = named("i16x8.extend_low_i8x16_s", "i16x8.extend_low_i8x16_u", "i32x4.extend_low_i16x8_s",
		"i32x4.extend_low_i16x8_u", "i64x2.extend_low_i32x4_s", "i64x2.extend_low_i32x4_u")
	return parts
})

// vectorAccess translates one as a plain access and a calculation.
func (t *translator) vectorAccess() {
	op, parts := t.source.Opcode, vectorParts()
	load := func(bytes int) { t.add(step{kind: loadStep, bytes: bytes}, 0) }
	store := func(bytes int) { t.add(step{kind: storeStep, bytes: bytes, needsNumbers: addressBelowValue}, -2) }
	calculate := func(part wasm.Opcode) {
		t.add(step{kind: calculateStep, operation: &wasm.Instruction{Opcode: part, Lane: t.source.Lane}}, effectOf(part.Signature()))
	}
	switch {
	case op == wasm.V128Load:
		load(16)
	case op == wasm.V128Store:
		store(16)
	case op.Within(wasm.V128Load32Zero, wasm.V128Load64Zero):
		load(4 << (op - wasm.V128Load32Zero))
	case op.Within(wasm.V128Load8x8S, wasm.V128Load32x2U):
		load(8)
		calculate(parts.extend[op-wasm.V128Load8x8S])
	case op.Within(wasm.V128Load8Splat, wasm.V128Load64Splat):
		load(1 << (op - wasm.V128Load8Splat))
		calculate(parts.splat[op-wasm.V128Load8Splat])
	case op.Within(wasm.V128Load8Lane, wasm.V128Load64Lane):
		t.add(step{kind: swapStep}, 0)
		load(1 << (op - wasm.V128Load8Lane))
		calculate(parts.replace[op-wasm.V128Load8Lane])
	default:
		calculate(parts.extract[op-wasm.V128Store8Lane])
		store(1 << (op - wasm.V128Store8Lane))
	}
}
