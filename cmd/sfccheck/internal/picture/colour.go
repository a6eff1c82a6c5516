package picture

import "image/color"

func rgb(hex uint32) color.NRGBA {
	return color.NRGBA{uint8(hex >> 16), uint8(hex >> 8), uint8(hex), 255}
}

// The hues are those of Okabe and Ito, which the colour-blind can tell apart.
var (
	none       color.NRGBA
	white      = rgb(0xFFFFFF)
	ink        = rgb(0x222222)
	grey       = rgb(0x707070)
	gridLine   = rgb(0xB8B8B8)
	paper      = rgb(0xF7F7F5)
	blue       = rgb(0x0072B2)
	orange     = rgb(0xE69F00)
	darkOrange = rgb(0x9A6400)
	vermilion  = rgb(0xC43E00)

	distinct = []color.NRGBA{ink, blue, orange, rgb(0x009E73), vermilion, rgb(0xCC79A7), rgb(0x56B4E9), grey}
)

// mix returns the colour that lies a share of the way from a to b.
func mix(a, b color.NRGBA, share float64) color.NRGBA {
	part := func(x, y uint8) uint8 { return uint8(float64(x) + share*(float64(y)-float64(x)) + 0.5) }
	return color.NRGBA{part(a.R, b.R), part(a.G, b.G), part(a.B, b.B), 255}
}

func translucent(c color.NRGBA) color.NRGBA {
	c.A = 80
	return c
}

// along returns the colour at a share of the curve's length. The stops are from the
// plasma map. They grow lighter throughout, so the order survives in grey, and end
// before the yellow that would vanish on paper.
func along(share float64) color.NRGBA {
	stops := []color.NRGBA{rgb(0x0D0887), rgb(0x6A00A8), rgb(0xB12A90), rgb(0xE16462), rgb(0xF89540)}
	at := share * float64(len(stops)-1)
	i := min(int(at), len(stops)-2)
	return mix(stops[i], stops[i+1], at-float64(i))
}
