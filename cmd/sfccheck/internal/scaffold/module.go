package scaffold

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"runtime/debug"

	"golang.org/x/mod/modfile"

	"github.com/sfccheck/sfccheck/internal/text"
)

const sfccheckModule = "github.com/sfccheck/sfccheck"

// moduleFiles returns go.mod, and go.sum if it can be known. The plugin is built
// against the same sfccheck as this program: by version if it was downloaded, and
// else from the folder that it was built in.
func moduleFiles(path, source string) (map[string][]byte, error) {
	mod := new(modfile.File)
	if err := mod.AddModuleStmt(path); err != nil {
		return nil, err
	}
	contents := map[string][]byte{}
	var err error
	if info, ok := debug.ReadBuildInfo(); source == "" && ok && info.Main.Sum != "" {
		err = mod.AddRequire(sfccheckModule, info.Main.Version)
	} else {
		contents["go.sum"], err = requireSource(mod, source)
	}
	if err != nil {
		return nil, err
	}
	mod.SetRequireSeparateIndirect(mod.Require)
	mod.Cleanup()
	contents["go.mod"], err = mod.Format()
	return contents, err
}

// requireSource makes mod use the source in a folder, with the same versions of all
// else, so that it builds without the network. It returns their checksums.
func requireSource(mod *modfile.File, source string) (sums []byte, err error) {
	if source == "" {
		source = ownSource()
	}
	own, sums, err := readModule(source)
	if err != nil {
		return nil, fmt.Errorf("a plugin is built against sfccheck's source, which is not in %s (%w); give its folder with --source", text.Name(source), err)
	}
	source, err = filepath.Abs(source)
	if err != nil {
		return nil, err
	}
	err = errors.Join(mod.AddGoStmt(own.Go.Version), mod.AddRequire(sfccheckModule, "v0.0.0"), mod.AddReplace(sfccheckModule, "", source, ""))
	for _, r := range own.Require {
		mod.AddNewRequire(r.Mod.Path, r.Mod.Version, true)
	}
	return sums, err
}

// ownSource returns where this program was compiled, if it was not told to forget.
func ownSource() string {
	if _, file, _, ok := runtime.Caller(0); ok && filepath.IsAbs(file) {
		return filepath.Join(file, "..", "..", "..", "..", "..")
	}
	return "."
}

func readModule(folder string) (mod *modfile.File, sums []byte, err error) {
	content, err := os.ReadFile(filepath.Join(folder, "go.mod"))
	if err != nil {
		return nil, nil, err
	}
	mod, err = modfile.Parse("go.mod", content, nil)
	if err != nil {
		return nil, nil, err
	}
	if mod.Module == nil || mod.Module.Mod.Path != sfccheckModule || mod.Go == nil {
		return nil, nil, errors.New("its go.mod is that of another module")
	}
	sums, err = os.ReadFile(filepath.Join(folder, "go.sum"))
	return mod, sums, err
}
