package registry

import (
	"context"

	"github.com/hashicorp/go-plugin"
	"google.golang.org/grpc"

	"github.com/sfccheck/sfccheck/registry/internal/curvepb"
)

const (
	protocolVersion = 1
	// maxValues limits the cells, and the answers, of one call.
	maxValues = 1 << 18
	// maxReplyBytes limits every reply but a model, and maxModelBytes leaves room for
	// a model file a little past its own limit.
	maxReplyBytes = 4 << 20
	maxModelBytes = 65 << 20
	// memoryVariable holds the file descriptor of the memory that the host offers.
	memoryVariable = "SFCCHECK_PLUGIN_MEMORY"
)

var handshake = plugin.HandshakeConfig{MagicCookieKey: "SFCCHECK_PLUGIN", MagicCookieValue: "curve"}

// memory is the layout of what host and plugin share. Sending a query through gRPC
// costs many times as much as answering it.
type memory struct {
	cells, answers [maxValues]uint64
	// small holds the facets for Neighbors, and the answers of States.
	small [maxValues]uint16
}

// service is the one thing that go-plugin hands from plugin to host.
type service struct {
	plugin.NetRPCUnsupportedPlugin
	server curvepb.CurveServer // nil in the host
}

func services(server curvepb.CurveServer) map[int]plugin.PluginSet {
	return map[int]plugin.PluginSet{protocolVersion: {"curve": &service{server: server}}}
}

// GRPCServer implements plugin.GRPCPlugin.
func (s *service) GRPCServer(_ *plugin.GRPCBroker, server *grpc.Server) error {
	curvepb.RegisterCurveServer(server, s.server)
	return nil
}

// GRPCClient implements plugin.GRPCPlugin.
func (*service) GRPCClient(_ context.Context, _ *plugin.GRPCBroker, connection *grpc.ClientConn) (any, error) {
	return curvepb.NewCurveClient(connection), nil
}

// convert copies numbers to another width, and reports whether all fit.
func convert[To, From uint16 | uint32 | uint64](to []To, from []From) (fit bool) {
	fit = true
	for i, n := range from {
		to[i] = To(n)
		fit = fit && From(to[i]) == n
	}
	return fit
}
