package curvefile

import (
	"bytes"
	"debug/elf"
	"debug/macho"
	"debug/pe"
	"errors"
	"fmt"
	"runtime"
	"slices"
	"strings"
)

// ErrNoProgram says that a file is no program for any machine.
var ErrNoProgram = errors.New("it is no program")

// processors lists what a Unix machine may run. A 64-bit one often runs its 32-bit kin, and
// this program may be the one with 32 bits.
var processors = map[string][]elf.Machine{
	"amd64": {elf.EM_X86_64, elf.EM_386},
	"386":   {elf.EM_X86_64, elf.EM_386},
	"arm64": {elf.EM_AARCH64, elf.EM_ARM},
	"arm":   {elf.EM_AARCH64, elf.EM_ARM},
}

// CheckProgram returns an error unless a file's header says that this machine can run it.
func CheckProgram(content []byte) error {
	return checkProgramOn(runtime.GOOS, runtime.GOARCH, content)
}

func checkProgramOn(system, processor string, content []byte) error {
	var target string
	var fits bool
	switch {
	case bytes.HasPrefix(content, []byte("#!")):
		if line, _, _ := bytes.Cut(content, []byte("\n")); bytes.HasSuffix(line, []byte("\r")) {
			return errors.New("it is a script whose #! line ends in CR LF, which no system runs; save it with Unix line ends")
		}
		target, fits = "a Unix shell", system != "windows"
	case bytes.HasPrefix(content, []byte(elf.ELFMAG)):
		machine, err := elfMachine(content)
		if err != nil {
			return err
		}
		target = "Linux or BSD on " + strings.ToLower(strings.TrimPrefix(machine.String(), "EM_"))
		runnable, known := processors[processor]
		fits = system != "windows" && system != "darwin" && (!known || slices.Contains(runnable, machine))
	// These two systems emulate other processors.
	case isMachO(content):
		target, fits = "macOS", system == "darwin"
	case isPE(content):
		target, fits = "Windows", system == "windows"
	default:
		return ErrNoProgram
	}
	if !fits {
		return fmt.Errorf("it is a program for %s, and this machine is %s/%s", target, system, processor)
	}
	return nil
}

func elfMachine(content []byte) (elf.Machine, error) {
	errDamaged := errors.New("it starts like a program, but is damaged or cut short")
	file, err := elf.NewFile(bytes.NewReader(content))
	if err != nil {
		return 0, fmt.Errorf("%w: %w", errDamaged, err)
	}
	if file.Type != elf.ET_EXEC && file.Type != elf.ET_DYN {
		return 0, ErrNoProgram
	}
	if slices.ContainsFunc(file.Progs, func(p *elf.Prog) bool { return p.Off+p.Filesz > uint64(len(content)) }) {
		return 0, errDamaged
	}
	return file.Machine, nil
}

func isMachO(content []byte) bool {
	_, errThin := macho.NewFile(bytes.NewReader(content))
	_, errFat := macho.NewFatFile(bytes.NewReader(content))
	return errThin == nil || errFat == nil
}

func isPE(content []byte) bool {
	_, err := pe.NewFile(bytes.NewReader(content))
	return err == nil && bytes.HasPrefix(content, []byte("MZ"))
}
