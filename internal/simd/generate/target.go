package main

import (
	"fmt"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"
)

// A target is AVX2 or, if wide, AVX-512, on keys of so many bits. The kernels on keys are
// written once for all four.
type target struct {
	wide bool
	bits int
}

func (t target) set() string {
	if t.wide {
		return "AVX512"
	}
	return "AVX2"
}

func (t target) function(name, parameters string) {
	function(fmt.Sprint(name, "Of", t.bits, t.set()), "func("+parameters+", n int) bool")
}

func (t target) bytes() int {
	if t.wide {
		return 64
	}
	return 32
}

func (t target) lanes() int { return 8 * t.bytes() / t.bits }

func (t target) vector() VecVirtual {
	if t.wide {
		return ZMM()
	}
	return YMM()
}

// sized returns the instruction for the width of a lane.
func (t target) sized(of32, of64 func(...Op)) func(...Op) {
	if t.bits == 32 {
		return of32
	}
	return of64
}

// result applies an instruction, and returns its new destination.
func (t target) result(instruction func(...Op), operands ...Op) VecVirtual {
	v := t.vector()
	instruction(append(operands, v)...)
	return v
}

func (t target) move(from, to Op) {
	if t.wide {
		VMOVDQU64(from, to)
	} else {
		VMOVDQU(from, to)
	}
}

func (t target) load(from Op) VecVirtual {
	v := t.vector()
	t.move(from, v)
	return v
}

func (t target) and(a, b, to Op) {
	if t.wide {
		VPANDQ(a, b, to)
	} else {
		VPAND(a, b, to)
	}
}

func (t target) or(a, b, to Op) {
	if t.wide {
		VPORQ(a, b, to)
	} else {
		VPOR(a, b, to)
	}
}

func (t target) xor(a, b Op) VecVirtual {
	if t.wide {
		return t.result(VPXORQ, a, b)
	}
	v := YMM()
	VPXOR(a, b, v)
	return v
}

func (t target) masked(v, mask VecVirtual) VecVirtual {
	kept := t.vector()
	t.and(mask, v, kept)
	return kept
}

// up and down shift each lane.
func (t target) up(v VecVirtual, by int) VecVirtual {
	return t.result(t.sized(VPSLLD, VPSLLQ), U8(by), v)
}

func (t target) down(v VecVirtual, by int) VecVirtual {
	return t.result(t.sized(VPSRLD, VPSRLQ), U8(by), v)
}

// xorAnd returns (a ^ b) & mask.
func (t target) xorAnd(a, b, mask VecVirtual) VecVirtual {
	if t.wide {
		v := t.load(a)
		VPTERNLOGQ(U8(0x28), mask, b, v)
		return v
	}
	v := t.xor(a, b)
	VPAND(mask, v, v)
	return v
}

// andXor returns a&b ^ c.
func (t target) andXor(a, b, c VecVirtual) VecVirtual {
	if t.wide {
		v := t.load(c)
		VPTERNLOGQ(U8(0x78), a, b, v)
		return v
	}
	return t.xor(c, t.masked(a, b))
}

// orAnd sets v to (v | other) & mask.
func (t target) orAnd(v, other, mask VecVirtual) {
	if t.wide {
		VPTERNLOGQ(U8(0xA8), mask, other, v)
		return
	}
	t.or(other, v, v)
	t.and(mask, v, v)
}

func (t target) broadcast(value Register) VecVirtual {
	narrow := XMM()
	VMOVQ(value, narrow)
	return t.result(t.sized(VPBROADCASTD, VPBROADCASTQ), narrow)
}

func (t target) constant(value uint64) VecVirtual {
	r := GP64()
	MOVQ(U64(value), r)
	return t.broadcast(r)
}

func pointer(name string) Mem { return Mem{Base: Load(Param(name), GP64())} }

// loop runs body until it has taken n keys, so many at a time.
func (target) loop(keys int, body func()) {
	n := Load(Param("n"), GP64())
	Label("loop")
	body()
	SUBQ(U32(keys), n)
	JA(LabelRef("loop"))
}

// finish returns whether seen has only bits of allowed.
func (t target) finish(seen VecVirtual, allowed Register) {
	ok := GP8()
	NOTQ(allowed)
	if t.wide {
		k := K()
		VPTESTMQ(t.broadcast(allowed), seen, k)
		KORTESTW(k, k)
	} else {
		VPTEST(t.broadcast(allowed), seen)
	}
	SETEQ(ok)
	Store(ok, ReturnIndex(0))
	VZEROUPPER()
	RET()
}
