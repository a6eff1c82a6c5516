//go:build unix

package registry

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"runtime/debug"
	"strings"
	"testing"
	"time"

	"github.com/hashicorp/go-hclog"
	"github.com/hashicorp/go-plugin"
	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"
	"google.golang.org/protobuf/types/known/wrapperspb"

	"github.com/sfccheck/sfccheck/finder"
	"github.com/sfccheck/sfccheck/internal/curvefile"
	"github.com/sfccheck/sfccheck/model"
	"github.com/sfccheck/sfccheck/plugins/hilbert"
	"github.com/sfccheck/sfccheck/registry/internal/curvepb"
)

// TestMain is also every plugin of the tests. The file's name chooses which.
func TestMain(m *testing.M) {
	name, _, isPlugin := curvefile.Parse(filepath.Base(os.Args[0]))
	if !isPlugin {
		os.Exit(m.Run())
	}
	fmt.Fprintln(os.Stderr, "last words of", name)
	if act := misbehaviours[name]; act != nil {
		act()
	}
	Serve(testCurve())
}

func testCurve() Curve {
	return Curve{
		Name: "test", Version: "7", Summary: "a test",
		Parameters: []Parameter{Int("d", "dimension", 2, 2, 5), Choice("finder", "", "tuned", "none")},
		Model:      func(_ context.Context, a Arguments) (*model.Model, error) { return hilbert.Model(a.Int("d")) },
		Finder: func(ctx context.Context, a Arguments) (finder.Batch, error) {
			if a.Choice("finder") == "none" {
				return nil, ErrNoFinder
			}
			return hilbert.NewFinder(ctx, a.Int("d"))
		},
	}
}

// linked returns this test binary as the plugin of a name.
func linked(t testing.TB, name string) Executable {
	self, err := os.Executable()
	e := Executable{Name: name, Path: filepath.Join(t.TempDir(), FilePrefix+name)}
	err = errors.Join(err, os.Symlink(self, e.Path))
	if err != nil {
		t.Fatal(err)
	}
	return e
}

func hang() { time.Sleep(time.Hour) }

func printing(line string) func() { return func() { fmt.Println(line); hang() } }

// inQuery serves a finder that acts in the middle of a call.
func inQuery(act func()) func() {
	return func() {
		c := testCurve()
		c.Finder = func(context.Context, Arguments) (finder.Batch, error) {
			return finder.Funcs{Branching: 4, Facets: 4, Neighbor: func(int, uint64, int) (uint64, bool) { act(); return 0, false }}, nil
		}
		Serve(c)
	}
}

// replying serves without shared memory, as a plugin in another language might, and
// sends the given reply to one method.
func replying(method string, reply any) func() {
	intercept := func(ctx context.Context, request any, info *grpc.UnaryServerInfo, handle grpc.UnaryHandler) (any, error) {
		if strings.HasSuffix(info.FullMethod, "Curve/"+method) {
			if err, failed := reply.(error); failed {
				return nil, err
			}
			return reply, nil
		}
		return handle(ctx, request)
	}
	return func() {
		plugin.Serve(&plugin.ServeConfig{
			HandshakeConfig: handshake, VersionedPlugins: services(&server{curve: testCurve()}), Logger: hclog.NewNullLogger(),
			GRPCServer: func([]grpc.ServerOption) *grpc.Server { return grpc.NewServer(grpc.UnaryInterceptor(intercept)) },
		})
	}
}

func failingFinder(err error) func() {
	return func() {
		c := testCurve()
		c.Finder = func(context.Context, Arguments) (finder.Batch, error) { return nil, err }
		Serve(c)
	}
}

func recurse() int {
	if len(os.Args) == 0 {
		return 0
	}
	return 1 + recurse()
}

// certificate has the length of one, which is all that go-plugin goes by at first.
var certificate = strings.Repeat("MIIB", 100)

var misbehaviours = map[string]func(){
	"messages": replying("nothing", nil),
	"exits":    func() { os.Exit(7) },
	"silent":   hang,
	"rubbish":  printing("Hello \x1b[2J"),
	"flood":    func() { fmt.Print(strings.Repeat("x", 1<<20)); hang() },
	"version":  printing("1|2|unix|/nowhere|grpc"),
	"netrpc":   printing("1|1|unix|/nowhere|netrpc"),
	"nosocket": printing("1|1|unix|" + os.Getenv("PLUGIN_UNIX_SOCKET_DIR") + "/none|grpc"),
	"crashes":  inQuery(func() { os.Exit(9) }),
	"panics":   inQuery(func() { panic("boom") }),
	"hangs":    inQuery(hang),
	"noisy": inQuery(func() {
		fmt.Fprint(os.Stderr, strings.Repeat("\x1b[2Jnoise\n", 1<<16), "last words of noisy")
		os.Exit(1)
	}),
	"certificate":  printing("1|1|unix|/nowhere|grpc|" + certificate),
	"unended":      func() { fmt.Print("starting... ") },
	"table":        printing("a|b|c|d"),
	"blank":        func() { fmt.Println() },
	"overflows":    inQuery(func() { debug.SetMaxStack(1 << 20); recurse() }),
	"exhausted":    replying("Neighbors", status.Error(codes.ResourceExhausted, "no disk")),
	"cancels":      replying("Neighbors", context.Canceled),
	"nogrid":       failingFinder(fmt.Errorf("while tuning: %w", finder.ErrNoGrid)),
	"oldnogrid":    replying("OpenFinder", status.Error(codes.Unimplemented, finder.ErrNoGrid.Error())),
	"malformed":    replying("Neighbors", wrapperspb.Bytes([]byte{1, 2, 3})),
	"short":        replying("Neighbors", &curvepb.Answers{Values: []uint64{1}}),
	"huge":         replying("Neighbors", &curvepb.Answers{Values: make([]uint64, 1<<20)}),
	"widestate":    replying("States", &curvepb.Answers{Values: []uint64{0, 1 << 16}}),
	"nolevels":     replying("OpenFinder", new(curvepb.Finder)),
	"baddefault":   replying("Describe", &curvepb.Description{Name: "x", Parameters: []*curvepb.Parameter{{Name: "d", Default: "3"}}}),
	"invalidmodel": replying("Model", &curvepb.ModelFile{Toml: []byte("root = 'G'\n[grid]\ndimension = 99\nk = 2\n[states.G]\nnext = ['G', 'G']\ncells = [[0], [1]]")}),
	"hugemodel":    func() { replying("Model", &curvepb.ModelFile{Toml: make([]byte, 70<<20)})() },
}

// use makes every kind of call, and returns the first error.
func use(t *testing.T, e Executable, patience time.Duration) error {
	p, err := Start(t.Context(), e, patience)
	if err != nil {
		return err
	}
	defer func() {
		err := p.Close()
		if _, errFolder := os.Lstat(p.process.folder); err != nil || errFolder == nil {
			t.Errorf("closing gives %v, and %s must be gone", err, p.process.folder)
		}
	}()
	arguments, _ := p.Arguments("")
	if _, err := p.Model(t.Context(), arguments); err != nil {
		return err
	}
	f, err := p.Finder(t.Context(), arguments)
	if err != nil {
		return err
	}
	if err := f.StatesOf(1, []uint64{0, 1}, make([]uint16, 2)); err != nil {
		return err
	}
	return f.NeighborsOf(1, []uint64{0, 1}, []uint16{0, 1}, make([]uint64, 2))
}

func TestFailuresNameThePluginAndTheCause(t *testing.T) {
	for name, cause := range map[string]string{
		"exits":        "ended before it was ready (exit status 7)",
		"silent":       "did not start: timed out after 2s",
		"rubbish":      `printed "Hello \x1b[2J" in place of the handshake`,
		"flood":        "in place of the handshake",
		"version":      "speaks protocol version 2, but this sfccheck speaks version 1",
		"netrpc":       `unsupported plugin protocol "netrpc"`,
		"nosocket":     "could not be reached",
		"crashes":      "crashed during Neighbors (exit status 9)",
		"panics":       "failed in Neighbors: panic: boom",
		"hangs":        "did not answer Neighbors: timed out after 2s",
		"noisy":        "crashed during Neighbors",
		"certificate":  "must listen without TLS",
		"unended":      `printed "starting... 1|1|unix|`,
		"table":        `printed "a|b|c|d" in place`,
		"blank":        `printed "" in place`,
		"overflows":    "fatal error: stack overflow",
		"exhausted":    "failed in Neighbors with the status ResourceExhausted: no disk",
		"cancels":      "failed in Neighbors with the status Canceled: context canceled",
		"nogrid":       "failed in OpenFinder: while tuning: only grid models",
		"oldnogrid":    "only grid models",
		"malformed":    "sent a malformed reply to Neighbors",
		"short":        "1 answer, and not 2",
		"huge":         "sent too large a reply to Neighbors",
		"widestate":    "sent a malformed reply to States",
		"nolevels":     "its largest level must be from 1 to 64",
		"baddefault":   "sent a malformed description",
		"invalidmodel": "serves a model that is not valid:\n<invalidmodel>:3:13:",
		"hugemodel":    "sent too large a reply to Model",
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			patience := time.Minute
			if strings.Contains(cause, "timed out") {
				patience = 2 * time.Second
			}
			failure, ok := errors.AsType[*Failure](use(t, linked(t, name), patience))
			if !ok {
				t.Fatal("no failure")
			}
			got := failure.Error()
			if !strings.HasPrefix(got, "plugin "+name+" (") || !strings.Contains(got, cause) || name != "overflows" && !strings.Contains(got, "last words of "+name) ||
				strings.Contains(got, "\x1b") || len(got) > 4000 {
				t.Errorf("got %q, want %q", got, cause)
			}
		})
	}
}

func TestOnlyLocalAddressesAreAccepted(t *testing.T) {
	for address, want := range map[string]bool{"127.0.0.1:1234": true, "[::1]:1234": true, "192.0.2.1:1234": false, "example.invalid:1": false} {
		if _, _, err := new(process).PluginToHost("tcp", address); (err == nil) != want {
			t.Errorf("%s gives %v", address, err)
		}
	}
}

func TestAnotherHostsVariablesAndABadTempFolderDoNoHarm(t *testing.T) {
	e := linked(t, "test")
	for name, value := range map[string]string{
		"PLUGIN_CLIENT_CERT": "x", "PLUGIN_MULTIPLEX_GRPC": "true", "PLUGIN_UNIX_SOCKET_GROUP": "none",
		"TMPDIR": "/proc", // which not even root can write to
	} {
		t.Setenv(name, value)
	}
	if err := use(t, e, time.Minute); err != nil {
		t.Error(err)
	}
}
