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
var releaseName = regexp.MustCompile(`(?i)^(.+?)(?:[_-](` + versionPattern + `))?(?:[_-](?:` + platformPattern + `))?$`)

const (
	versionPattern   = `v?\d+\.\d+(?:\.\d+)?(?:-[0-9a-z.-]+?)??(?:\+[0-9a-z.]+)?`
	systemPattern    = `(?:linux|darwin|macos|windows|freebsd|netbsd|openbsd)`
	processorPattern = `(?:amd64|x86_64|i?386|i686|arm64|aarch64|arm(?:v\d)?|riscv64|ppc64le|s390x|all|universal)`
	// A platform is written as Go or as Rust does.
	platformPattern = systemPattern + `[_-]` + processorPattern + `(?:_v[\d.]+)?|` + processorPattern + `-[a-z]+-` + systemPattern + `(?:-[a-z]+)?`
)

var endsInSystem = regexp.MustCompile(`(?i)-` + systemPattern + `$`)

// splitRelease returns a name without its version and platform, and the version.
func splitRelease(name string) (stem, version string) {
	parts := releaseName.FindStringSubmatch(name)
	if parts == nil {
		return name, ""
	}
	return parts[1], endsInSystem.ReplaceAllString(parts[2], "")
}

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
	parsed.curve, parsed.version = splitRelease(name)
	return parsed, curvefile.CheckName(parsed.curve) == nil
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
