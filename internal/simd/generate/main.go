// Command generate writes the vector kernels. Each takes a positive multiple of 16
// entries, or of 128 for those on keys, and those that check their input report whether all was in range.
package main

import (
	"log"
	"os"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"
)

func main() {
	// The types are read from package simd, which is in another module, and the files are
	// written there.
	if err := os.Chdir(".."); err != nil {
		log.Fatal(err)
	}
	// The portable code is read, so that stale kernels do no harm.
	_ = os.Setenv("GOFLAGS", "-tags=purego") // it fails only for a bad name
	Package("github.com/sfccheck/sfccheck/internal/simd")
	ConstraintExpr("!purego")
	lookUp("lookUpAVX2", false)
	lookUp("lookUpFewAVX2", true)
	parities()
	addBase()
	addRows()
	stream()
	fence()
	lookUpWide()
	paritiesWide()
	for _, t := range []target{{false, 32}, {false, 64}, {true, 32}, {true, 64}} {
		t.interleavePlane()
		t.deinterleavePlane()
		t.interleaveSpace()
		t.deinterleaveSpace()
		t.fromHilbert()
		t.toHilbert()
		t.schrack()
		if t.bits == 64 {
			t.advance()
		}
		if t.wide {
			t.transduceByPermuting()
		} else {
			t.transduceByGathering()
		}
	}
	Generate()
}

func function(name, signature string) {
	TEXT(name, NOSPLIT, signature)
	Pragma("noescape")
}

// array returns the address of entry i of a parameter with entries of that size.
func array(name string, i Register, size uint8) Mem {
	return Mem{Base: Load(Param(name), GP64()), Index: i, Scale: size}
}

func counter() Register {
	i := GP64()
	XORQ(i, i)
	return i
}

// loop runs body for i = 0, step, … below the parameter n.
func loop(i Register, step uint8, body func()) {
	n := Load(Param("n"), GP64())
	Label("loop")
	body()
	ADDQ(U8(step), i)
	CMPQ(i, n)
	JB(LabelRef("loop"))
}

// spread returns a vector with value + change in each lane.
func spread(broadcast func(...Op), value Register, change int32) VecVirtual {
	changed, v := GP64(), YMM()
	LEAQ(Mem{Base: value, Disp: int(change)}, changed)
	VMOVQ(changed, v.AsX())
	broadcast(v.AsX(), v)
	return v
}

func constant(broadcast func(...Op), value int32) VecVirtual {
	return spread(broadcast, counter(), value)
}

func zero() VecVirtual {
	v := YMM()
	VPXOR(v, v, v)
	return v
}
