//go:build !linux

package mesh

func preferHugePages([]Neighbor) {}
