/* Right and wrong code for the tests. To make curves.wasm again:
   clang --target=wasm32 -O2 -mbulk-memory -ffreestanding -nostdlib -Wl,--no-entry,--export-all,--allow-undefined -o curves.wasm curves.c */
#include <stdint.h>

/* The Hilbert curve, as an automaton whose state says whether the axes are swapped and mirrored. */
uint64_t encode(int level, uint32_t x, uint32_t y) {
    uint64_t key = 0;
    for (unsigned swapped = 0, mirrored = 0; level-- > 0;) {
        unsigned right = ((swapped ? y : x) >> level & 1) ^ mirrored, up = ((swapped ? x : y) >> level & 1) ^ mirrored;
        key = key << 2 | right << 1 | (right ^ up);
        if (!up) swapped ^= 1, mirrored ^= right;
    }
    return key;
}

/* The same, with a call for each quadrant. */
uint64_t encode_recursively(int level, uint32_t x, uint32_t y) {
    if (level-- == 0) return 0;
    volatile uint64_t quarter = 1ull << 2 * level;
    switch ((x >> level & 1) << 1 | (y >> level & 1)) {
    case 0: return encode_recursively(level, y, x) + 0 * quarter;
    case 1: return encode_recursively(level, x, y) + quarter;
    case 3: return encode_recursively(level, x, y) + 2 * quarter;
    default: return encode_recursively(level, ~y, ~x) + 3 * quarter;
    }
}

/* Its caller must extend the signs, which then spoil the top level. */
uint64_t encode_signed(int level, int16_t x, int16_t y) { return encode(level, x, y) | (x < 0); }

static const uint8_t corners[4][4] = {{0, 2, 3, 1}, {0, 1, 3, 2}, {3, 1, 0, 2}, {3, 2, 0, 1}};
static const uint8_t states[4][4] = {{1, 0, 0, 3}, {0, 1, 1, 2}, {3, 2, 2, 1}, {2, 3, 3, 0}};

/* Adds to what x and y hold. */
void decode_into(int level, uint64_t key, uint32_t *x, uint32_t *y) {
    for (unsigned state = 0; level-- > 0;) {
        unsigned digit = key >> 2 * level & 3;
        *x += (uint32_t)(corners[state][digit] & 1) << level;
        *y += (uint32_t)(corners[state][digit] >> 1) << level;
        state = states[state][digit];
    }
}

void decode(int level, uint64_t key, uint32_t *x, uint32_t *y) {
    *x = *y = 0;
    decode_into(level, key, x, y);
}

/* Wraps round along the axes that have a bit in periodic. */
int try_step(int level, uint64_t key, int facet, int periodic, uint64_t *neighbor) {
    uint32_t at[2], last = (uint32_t)((1ull << level) - 1);
    decode(level, key, &at[0], &at[1]);
    if (at[facet >> 1] == (facet & 1 ? last : 0) && !(periodic >> (facet >> 1) & 1)) return 0;
    at[facet >> 1] = (at[facet >> 1] + 2 * (facet & 1) - 1) & last;
    *neighbor = encode(level, at[0], at[1]);
    return 42;
}

uint64_t step(int level, uint64_t key, int facet, int periodic, uint64_t none) {
    try_step(level, key, facet, periodic, &none);
    return none;
}

uint64_t step_or_stay(int level, uint64_t key, int facet) { return step(level, key, facet, 0, key); }

uint16_t step_in_16_bits(int level, uint64_t key, int facet) { return (uint16_t)step(level, key, facet, 0, -1); }

uint32_t morton(const uint16_t *at, int axes, int level) {
    uint32_t key = 0;
    for (int bit = 0; bit < level * axes; bit++) key |= (uint32_t)(at[bit % axes] >> bit / axes & 1) << bit;
    return key;
}

uint32_t encode_in_32_bits(int level, uint32_t x, uint32_t y) { return (uint32_t)encode(level, x, y); }
uint64_t encode_but_one(int level, uint32_t x, uint32_t y) { return encode(level, x, y) + (x == 2718281828u && y == 314159265u); }
uint64_t encode_dividing(int level, uint32_t x, uint32_t y) { volatile uint32_t ratio = 9 / (x ^ 1000); (void)ratio; return encode(level, x, y); }
uint64_t encode_for_ever(int level, uint32_t x, uint32_t y) { for (volatile uint32_t v = x; v == 123456789;) {} return encode(level, x, y); }
uint64_t encode_by_double(int level, uint32_t x, uint32_t y) { volatile double v = x; return encode(level, (uint32_t)v, y); }
uint64_t encode_by_float(int level, uint32_t x, uint32_t y) { volatile float v = x; return encode(level, (uint32_t)(uint64_t)v, y); }
uint64_t encode_by_side(uint32_t side, uint32_t x, uint32_t y) { volatile double s = side; int level = 0; for (; s > 1.5; s /= 2) level++; return encode(level, x, y); }

void log_level(int level);
uint64_t encode_logging(int level, uint32_t x, uint32_t y) { if (level > 5) log_level(level); return encode(level, x, y); }

/* Right on its first call only. */
uint64_t encode_once(int level, uint32_t x, uint32_t y) { static volatile int calls; volatile double v = x; return encode(level, (uint32_t)v, y) + calls++; }
