package report

import (
	"encoding/binary"
	"fmt"
	"io"
	"math"
	"strings"
)

// npyRows writes version 1.0 of NumPy's array format.
type npyRows struct {
	out     io.Writer
	facets  int
	pending []byte
}

// NeighborsNPY returns a writer of one array of int64, with a row per cell, a
// column per facet and -1 for no neighbour. No position may reach 2⁶³.
func NeighborsNPY(w io.Writer, l Listing) RowWriter {
	return &npyRows{w, l.Facets, npyHeader("<i8", fmt.Sprintf("(%d, %d)", l.Rows, l.Facets))}
}

func npyHeader(entryType, shape string) []byte {
	const magic, alignment = "\x93NUMPY\x01\x00", 64
	header := fmt.Sprintf("{'descr': '%s', 'fortran_order': False, 'shape': %s, }", entryType, shape)
	header += strings.Repeat(" ", alignment-1-(len(magic)+2+len(header))%alignment) + "\n"
	return append(binary.LittleEndian.AppendUint16([]byte(magic), uint16(len(header))), header...)
}

func (n *npyRows) Write(rows Rows) error {
	data := n.pending
	for first, position := 0, rows.First; first < len(rows.Neighbors); first, position = first+n.facets, position+1 {
		for facet, neighbor := range rows.Neighbors[first:][:n.facets] {
			if !rows.exists(first+facet, position) {
				neighbor = math.MaxUint64
			}
			data = binary.LittleEndian.AppendUint64(data, neighbor)
		}
	}
	n.pending = data[:0]
	_, err := n.out.Write(data)
	return err
}

func (*npyRows) Close() error { return nil }
