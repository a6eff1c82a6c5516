//go:build linux

package main

import (
	"os/exec"
	"path/filepath"
	"syscall"
	"testing"
)

// BenchmarkVerify times whole processes: on a file, and through the curve's plugin.
func BenchmarkVerify(b *testing.B) {
	// The test binary would take longer to start.
	binary := filepath.Join(b.TempDir(), "sfccheck")
	if out, err := exec.Command("go", "build", "-buildvcs=false", "-o", binary).CombinedOutput(); err != nil {
		b.Fatalf("%v: %s", err, out)
	}
	for _, curve := range []string{"hilbert:d=5", "peano:d=5", "morton:d=8", "hilbert:d=8", "sierpinski:d=16"} {
		file := filepath.Join(b.TempDir(), "model.toml")
		if out, err := exec.Command(binary, "export", curve, "-o", file).CombinedOutput(); err != nil {
			b.Fatalf("%v: %s", err, out)
		}
		for _, from := range [][2]string{{"file", file}, {"plugin", curve}} {
			b.Run(curve+"/"+from[0], func(b *testing.B) {
				for b.Loop() {
					cmd := exec.Command(binary, "verify", from[1])
					if err := cmd.Run(); cmd.ProcessState.ExitCode() != 0 && cmd.ProcessState.ExitCode() != 1 {
						b.Fatal(err)
					}
					b.ReportMetric(float64(cmd.ProcessState.SysUsage().(*syscall.Rusage).Maxrss)/1024, "peak-MB")
				}
			})
		}
	}
}
