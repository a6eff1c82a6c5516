package curvefile

import (
	"os"
	"runtime"
	"strings"
	"testing"
)

func useEmptyFolder(t *testing.T) {
	for _, variable := range []string{"HOME", "XDG_CONFIG_HOME", "AppData"} {
		t.Setenv(variable, t.TempDir())
	}
}

func TestAnInstallStoppedAfterAnyStepLeavesAWorkingCurve(t *testing.T) {
	useEmptyFolder(t)
	for _, hasRecord := range []bool{true, false} {
		for done, want := range []string{"old", "old", "new", "new", "new"} {
			old, err := Install("lux", Program, []byte("old"), Origin{Source: "old"})
			if err == nil && !hasRecord {
				err = os.Remove(old.Path + recordSuffix)
			}
			if err != nil {
				t.Fatal(err)
			}
			next := Installed{old.File, Record{Digest([]byte("new")), Origin{Source: "new"}}}
			for _, step := range next.steps([]byte("new"))[:done] {
				if err := step(); err != nil {
					t.Fatal(err)
				}
			}
			content, _ := os.ReadFile(old.Path)
			record, err := Check(old.Path)
			if err != nil || string(content) != want || hasRecord && record.Source != want {
				t.Errorf("after %d steps the file holds %q, and its record is %v (%v)", done, content, record, err)
			}
		}
	}
}

func TestAReleasedRecordOpens(t *testing.T) {
	useEmptyFolder(t)
	i, err := Install("lux", Program, []byte("abc"), Origin{})
	if err != nil {
		t.Fatal(err)
	}
	const sum = "ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad" // FIPS 180-2, B.1
	if err := os.WriteFile(i.Path+recordSuffix, []byte(`{"format":1,"sha256":"`+sum+`"}`+"\n"), 0o600); err != nil {
		t.Fatal(err)
	}
	if record, err := Check(i.Path); err != nil || record != (Record{SHA256: sum}) {
		t.Errorf("got %v, %v", record, err)
	}
}

func TestOnlyAProgramForTheMachineIsAccepted(t *testing.T) {
	if runtime.GOOS != "linux" {
		t.Skip("the test's own file stands for a Linux program")
	}
	self, err := os.ReadFile("/proc/self/exe")
	if err != nil {
		t.Fatal(err)
	}
	other := "arm64"
	if strings.HasPrefix(runtime.GOARCH, "arm") {
		other = "amd64"
	}
	for _, test := range []struct {
		system, processor string
		content           []byte
		refusal           string
	}{
		{"linux", runtime.GOARCH, self, ""},
		{"linux", other, self, "this machine is linux/" + other},
		{"darwin", runtime.GOARCH, self, "program for Linux"},
		{"linux", runtime.GOARCH, self[:len(self)/4], "cut short"},
		{"linux", "amd64", []byte("#!/bin/sh\n"), ""},
		{"windows", "amd64", []byte("#!/bin/sh\n"), "Unix shell"},
		{"linux", "amd64", []byte("#!/bin/sh\r\n"), "Unix line ends"},
		{"linux", "amd64", []byte("hello\n"), "no program"},
		{"windows", "amd64", make([]byte, 200), "no program"},
		{"linux", "amd64", nil, "no program"},
	} {
		err := checkProgramOn(test.system, test.processor, test.content)
		if (err == nil) != (test.refusal == "") || err != nil && !strings.Contains(err.Error(), test.refusal) {
			t.Errorf("%.4q on %s/%s: got %v, want %q", test.content, test.system, test.processor, err, test.refusal)
		}
	}
}
