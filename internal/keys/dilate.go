package keys

// A dilated integer has a coordinate's bits at every second or third place.
const (
	EverySecond = 0x5555555555555555
	EveryThird  = 0x1249249249249249
)

// Dilate2 puts the 32 bits of x at every second place.
func Dilate2(x uint64) uint64 { return DilateHalves((x | x<<16) & 0x0000FFFF0000FFFF) }

// DilateHalves dilates 16 bits in each half of a word.
func DilateHalves(x uint64) uint64 {
	x = (x | x<<8) & 0x00FF00FF00FF00FF
	x = (x | x<<4) & 0x0F0F0F0F0F0F0F0F
	x = (x | x<<2) & 0x3333333333333333
	return (x | x<<1) & EverySecond
}

// Contract2 is the inverse of [Dilate2]. It ignores the other places.
func Contract2(x uint64) uint64 {
	x = ContractHalves(x)
	return (x | x>>16) & 0xFFFFFFFF
}

// ContractHalves is the inverse of [DilateHalves].
func ContractHalves(x uint64) uint64 {
	x &= EverySecond
	x = (x | x>>1) & 0x3333333333333333
	x = (x | x>>2) & 0x0F0F0F0F0F0F0F0F
	x = (x | x>>4) & 0x00FF00FF00FF00FF
	return (x | x>>8) & 0x0000FFFF0000FFFF
}

// Dilate3 puts the 21 bits of x at every third place.
func Dilate3(x uint64) uint64 {
	x = (x | x<<32) & 0x001F00000000FFFF
	x = (x | x<<16) & 0x001F0000FF0000FF
	x = (x | x<<8) & 0x100F00F00F00F00F
	x = (x | x<<4) & 0x10C30C30C30C30C3
	return (x | x<<2) & EveryThird
}

// Contract3 is the inverse of [Dilate3]. It ignores the other places.
func Contract3(x uint64) uint64 {
	x &= EveryThird
	x = (x | x>>2) & 0x10C30C30C30C30C3
	x = (x | x>>4) & 0x100F00F00F00F00F
	x = (x | x>>8) & 0x001F0000FF0000FF
	x = (x | x>>16) & 0x001F00000000FFFF
	return (x | x>>32) & 0x1FFFFF
}
