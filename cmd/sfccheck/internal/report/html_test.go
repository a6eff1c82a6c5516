package report_test

import (
	"bytes"
	"context"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/chromedp/chromedp"

	"github.com/sfccheck/sfccheck/checker"
	"github.com/sfccheck/sfccheck/cmd/sfccheck/internal/report"
	"github.com/sfccheck/sfccheck/internal/brute"
	"github.com/sfccheck/sfccheck/internal/testenv"
	"github.com/sfccheck/sfccheck/model"
	"github.com/sfccheck/sfccheck/plugins/hilbert"
	"github.com/sfccheck/sfccheck/plugins/morton"
)

func page(t *testing.T) []byte {
	h := report.HTML{Version: "1.2.3"}
	for _, m := range []*model.Model{
		brute.WithHostileNames(brute.Must(hilbert.Model(2))), brute.WithHostileNames(brute.Must(hilbert.LocalModel(2))), brute.Must(morton.Model(5, 2)),
	} {
		h.Add(t.Context(), report.Verification{Report: checker.Verify(t.Context(), m), Argument: brute.Hostile, Provenance: report.Provenance{SHA256: strings.Repeat("ab", 32)}})
	}
	var content bytes.Buffer
	if err := h.Write(&content); err != nil {
		t.Fatal(err)
	}
	return content.Bytes()
}

func TestPageHoldsAllParts(t *testing.T) {
	content := string(page(t))
	for _, part := range []string{"R1 fails: two pairs", "children 2, 3 meet 3, 0", "Z2 x Z2", "0/0&gt;", "abab", "sfccheck 1.2.3", "NOT CONTINUOUS", "Not drawn: a picture can show up to 3"} {
		if !strings.Contains(content, part) {
			t.Errorf("the page lacks %q", part)
		}
	}
	if strings.Count(content, "</script>") != 1 || strings.Contains(content, "<b>") {
		t.Error("a name has become markup")
	}
}

func browser(t *testing.T) context.Context {
	options := append(chromedp.DefaultExecAllocatorOptions[:], chromedp.ExecPath(testenv.Program(t, "chromium", "chromium-browser", "google-chrome")),
		chromedp.DisableGPU, chromedp.Flag("disable-component-update", true), chromedp.Flag("disable-quic", true), chromedp.WSURLReadTimeout(time.Minute))
	if os.Geteuid() == 0 { // Chromium does not start as root otherwise
		options = append(options, chromedp.NoSandbox)
	}
	ctx, cancel := context.WithTimeout(context.Background(), 2*time.Minute)
	t.Cleanup(cancel)
	ctx, cancel = chromedp.NewExecAllocator(ctx, options...)
	t.Cleanup(cancel)
	ctx, cancel = chromedp.NewContext(ctx)
	t.Cleanup(cancel)
	return ctx
}

func TestPageWorksOfflineAtPhoneWidth(t *testing.T) {
	ctx, path := browser(t), filepath.Join(t.TempDir(), "report.html")
	if err := os.WriteFile(path, page(t), 0o600); err != nil {
		t.Fatal(err)
	}
	const width = 360
	if err := chromedp.Do(ctx, chromedp.EmulateViewport(width, 640), chromedp.Navigate("file://"+filepath.ToSlash(path))); err != nil {
		t.Fatal(err)
	}
	// Cell 28 of level 3 is the thesis's example. It is the fourth from the left and
	// the third from the top, which the test takes from the picture and not the overlay.
	at, err := chromedp.Run(ctx, chromedp.Evaluate[[2]float64](`{
		const picture = document.querySelector(".layers svg");
		picture.scrollIntoView();
		const box = picture.getBoundingClientRect();
		[box.x + box.width * 3.5 / 8, box.y + box.height * 2.5 / 8] }`))
	if err == nil {
		err = chromedp.Do(ctx, chromedp.MouseEvent("mouseMoved", at[0], at[1]), chromedp.WaitReady(chromedp.CSS(".chosen")))
	}
	if err != nil {
		t.Fatal(err)
	}
	seen, err := chromedp.Run(ctx, chromedp.Evaluate[struct {
		Width, Lit, Links int
		Said              string
	}](`({
		Width: document.documentElement.scrollWidth,
		Lit: document.querySelectorAll(".neighbor").length,
		Links: document.querySelectorAll("[src], [href]").length + performance.getEntriesByType("resource").length,
		Said: document.querySelector("output").textContent.replaceAll("\u00a0", " ")})`))
	if err != nil || !strings.HasPrefix(seen.Said, "position 28, state R</script>") || !strings.HasSuffix(seen.Said, "f0 29, f1 35, f2 31, f3 27") ||
		seen.Lit != 4 || seen.Width > width || seen.Links != 0 {
		t.Errorf("got %+v (%v)", seen, err)
	}
}
