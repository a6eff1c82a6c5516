package source

import (
	"regexp"
	"strings"

	"github.com/sfccheck/sfccheck/internal/curvefile"
)

// A fileName is what a file's name says of the curve in it.
type fileName struct {
	curve, version string
	kind           curvefile.Kind
}

// releaseName matches a curve's name with the version and the platform that release tools add.
var releaseName = regexp.MustCompile(`(?i)^(.+?)` +
	`(?:[_-](v?\d+\.\d+(?:\.\d+)?(?:-[0-9a-z.-]+?)??))?` +
	`(?:[_-](?:linux|darwin|macos|windows|freebsd|netbsd|openbsd)[_-](?:amd64|x86_64|i?386|arm64|aarch64|arm(?:v\d)?|riscv64|ppc64le|s390x|all|universal))?$`)

// parseFileName reads PREFIX NAME[_VERSION][_SYSTEM_PROCESSOR][.exe], or the same with .toml.
// A model needs no prefix.
func parseFileName(name string) (parsed fileName, ok bool) {
	name, isModel := cutSuffixFold(name, ".toml")
	if isModel {
		parsed.kind = curvefile.Model
	} else {
		name, _ = cutSuffixFold(name, ".exe")
	}
	if hasPrefix(name) {
		name = name[len(curvefile.Prefix):]
	} else if !isModel {
		return fileName{}, false
	}
	parts := releaseName.FindStringSubmatch(name)
	if parts == nil || curvefile.CheckName(parts[1]) != nil {
		return fileName{}, false
	}
	parsed.curve, parsed.version = parts[1], parts[2]
	return parsed, true
}

func hasPrefix(name string) bool {
	return len(name) >= len(curvefile.Prefix) && strings.EqualFold(name[:len(curvefile.Prefix)], curvefile.Prefix)
}

func cutSuffixFold(name, suffix string) (stem string, found bool) {
	if end := len(name) - len(suffix); end >= 0 && strings.EqualFold(name[end:], suffix) {
		return name[:end], true
	}
	return name, false
}
