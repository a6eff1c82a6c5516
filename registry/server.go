package registry

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"slices"
	"sync"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"github.com/sfccheck/sfccheck/finder"
	"github.com/sfccheck/sfccheck/model"
	"github.com/sfccheck/sfccheck/registry/internal/curvepb"
)

// A server is the plugin's side of the protocol.
type server struct {
	curvepb.UnimplementedCurveServer
	curve  Curve
	memory *memory // nil unless shared

	mu      sync.Mutex // a finder is called by one goroutine at a time
	finders []finder.Batch
}

func (s *server) Describe(context.Context, *curvepb.DescribeRequest) (*curvepb.Description, error) {
	d := s.curve.description()
	d.SharesMemory = s.memory != nil
	return d, nil
}

func (s *server) Model(ctx context.Context, request *curvepb.Arguments) (*curvepb.ModelFile, error) {
	arguments, err := s.curve.complete(request.GetValues())
	if err != nil {
		return nil, status.Error(codes.InvalidArgument, err.Error())
	}
	m, err := s.curve.Model(ctx, arguments)
	if _, invalid := errors.AsType[model.Problems](err); invalid || errors.Is(err, context.Canceled) || errors.Is(err, context.DeadlineExceeded) {
		return nil, err // the plugin's fault, not the user's
	} else if err != nil {
		return nil, status.Error(codes.InvalidArgument, err.Error())
	}
	if m == nil {
		return nil, errors.New("its Model returned neither a model nor an error")
	}
	var file bytes.Buffer
	err = m.Write(&file)
	return &curvepb.ModelFile{Toml: file.Bytes()}, err
}

func (s *server) OpenFinder(ctx context.Context, request *curvepb.Arguments) (*curvepb.Finder, error) {
	arguments, err := s.curve.complete(request.GetValues())
	if err != nil {
		return nil, status.Error(codes.InvalidArgument, err.Error())
	}
	if s.curve.Finder == nil {
		return nil, status.Error(codes.Unimplemented, ErrNoFinder.Error())
	}
	f, err := s.curve.Finder(ctx, arguments)
	if errors.Is(err, ErrNoFinder) {
		return nil, status.Error(codes.Unimplemented, err.Error())
	}
	if err != nil { // whatever status it carries, it does not say that there is no finder
		return nil, status.Error(codes.Unknown, err.Error())
	}
	if f == nil {
		return nil, errors.New("its Finder returned neither a finder nor an error; to serve none, return registry.ErrNoFinder")
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	s.finders = append(s.finders, f)
	return &curvepb.Finder{
		Handle: uint32(len(s.finders) - 1), MaxLevel: uint32(f.MaxLevel()),
		HasCoordinates: !errors.Is(f.CoordinatesOf(0, nil, nil), finder.ErrNoGrid),
	}, nil
}

func statusOf(err error) error {
	switch {
	case errors.Is(err, finder.ErrRange):
		return status.Error(codes.OutOfRange, err.Error())
	case errors.Is(err, finder.ErrNoGrid):
		return status.Error(codes.Unimplemented, err.Error())
	}
	return err
}

// A batch is the slices of one call, wherever they lie.
type batch struct {
	finder.Batch
	level          int
	cells, answers []uint64
	small          []uint16
}

// answer runs a call whose queries each have so many cells and answers.
func (s *server) answer(q *curvepb.Queries, cells, answers uint32, run func(batch) error) (*curvepb.Answers, error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	count := q.GetCount()
	switch {
	case uint64(q.GetFinder()) >= uint64(len(s.finders)):
		return nil, status.Error(codes.InvalidArgument, "that finder is not open")
	case min(cells, answers) == 0 || count > maxValues/max(cells, answers):
		return nil, status.Error(codes.InvalidArgument, "the count or the dimension is past the limits")
	case q.GetInMemory() && s.memory == nil, !q.GetInMemory() && len(q.GetCells()) != int(count*cells):
		return nil, status.Error(codes.InvalidArgument, "the queries are not as many as their count")
	}

	b := batch{Batch: s.finders[q.GetFinder()], level: int(q.GetLevel())}
	reply := new(curvepb.Answers)
	if q.GetInMemory() {
		b.cells = slices.Clip(s.memory.cells[:count*cells])
		b.answers = slices.Clip(s.memory.answers[:count*answers])
		b.small = slices.Clip(s.memory.small[:count])
	} else {
		reply.Values = make([]uint64, count*answers)
		b.cells = q.GetCells()
		b.answers = reply.Values
		b.small = make([]uint16, count)
	}
	return reply, statusOf(run(b))
}

func (s *server) Neighbors(_ context.Context, q *curvepb.Queries) (*curvepb.Answers, error) {
	return s.answer(q, 1, 1, func(b batch) error {
		if !q.GetInMemory() && (len(q.GetFacets()) != len(b.small) || !convert(b.small, q.GetFacets())) {
			return fmt.Errorf("a facet is missing or %w", finder.ErrRange)
		}
		return b.NeighborsOf(b.level, b.cells, b.small, b.answers)
	})
}

func (s *server) States(_ context.Context, q *curvepb.Queries) (*curvepb.Answers, error) {
	return s.answer(q, 1, 1, func(b batch) error {
		err := b.StatesOf(b.level, b.cells, b.small)
		if !q.GetInMemory() {
			convert(b.answers, b.small)
		}
		return err
	})
}

func (s *server) Coordinates(_ context.Context, q *curvepb.Queries) (*curvepb.Answers, error) {
	return s.answer(q, 1, q.GetDimension(), func(b batch) error { return b.CoordinatesOf(b.level, b.cells, b.answers) })
}

func (s *server) Positions(_ context.Context, q *curvepb.Queries) (*curvepb.Answers, error) {
	return s.answer(q, q.GetDimension(), 1, func(b batch) error { return b.PositionsOf(b.level, b.cells, b.answers) })
}
