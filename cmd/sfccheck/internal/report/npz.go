package report

import (
	"archive/zip"
	"bufio"
	"cmp"
	"encoding/binary"
	"fmt"
	"io"
	"slices"

	"github.com/sfccheck/sfccheck/mesh"
)

// AdjacencyNPZ writes a matrix for scipy.sparse.load_npz, with a 1 for each two leaves
// that are adjacent.
func AdjacencyNPZ(w io.Writer, a *mesh.Adjacency) error {
	leaves := len(a.Starts) - 1
	starts, indices := make([]int64, 1, leaves+1), make([]int32, 0, len(a.Neighbors))
	for leaf := range leaves {
		start := len(indices)
		for _, n := range a.Of(leaf) {
			indices = append(indices, n.Leaf)
		}
		slices.Sort(indices[start:])
		indices = indices[:start+len(slices.Compact(indices[start:]))]
		starts = append(starts, int64(len(indices)))
	}

	out := bufio.NewWriter(w)
	archive := zip.NewWriter(out)
	vector := func(length int) string { return fmt.Sprintf("(%d,)", length) }
	return cmp.Or(
		addArray(archive, "format", npyHeader("|S3", "()"), []byte("csr")),
		addArray(archive, "shape", npyHeader("<i8", vector(2)), []int64{int64(leaves), int64(leaves)}),
		addArray(archive, "indptr", npyHeader("<i8", vector(len(starts))), starts),
		addArray(archive, "indices", npyHeader("<i4", vector(len(indices))), indices),
		addArray(archive, "data", npyHeader("<i4", vector(len(indices))), slices.Repeat([]int32{1}, len(indices))),
		archive.Close(), out.Flush(),
	)
}

func addArray[Entry byte | int32 | int64](archive *zip.Writer, name string, header []byte, entries []Entry) error {
	file, err := archive.CreateHeader(&zip.FileHeader{Name: name + ".npy", Method: zip.Store})
	if err != nil {
		return err
	}
	if _, err := file.Write(header); err != nil {
		return err
	}
	for chunk := range slices.Chunk(entries, 1<<14) {
		if err := binary.Write(file, binary.LittleEndian, chunk); err != nil {
			return err
		}
	}
	return nil
}
