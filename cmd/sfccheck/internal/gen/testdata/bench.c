// Prints the median time of 2^20 independent queries, with the state and without,
// and of as many encodings four levels up.
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

#include "h.h"

enum { QUERIES = 1 << 20, RUNS = 15 };
uint64_t positions[QUERIES], out[QUERIES];
uint16_t states[QUERIES], facets[QUERIES];

static double now(void) {
    struct timespec t;
    clock_gettime(CLOCK_MONOTONIC, &t);
    return t.tv_sec * 1e9 + t.tv_nsec;
}

static int compare(const void *a, const void *b) { return (*(double *)a > *(double *)b) - (*(double *)a < *(double *)b); }

int main(int count, char **arguments) {
    unsigned level = atoi(arguments[count - 1]), state = 0;
    for (int i = 0; i < QUERIES; i++) {
        positions[i] = ((uint64_t)random() << 31 | random()) >> (62 - 2 * level);
        facets[i] = random() % h_FACETS;
        h_state(level, positions[i], &state);
        states[i] = state;
    }
    double times[3][RUNS];
    for (int run = 0; run < RUNS; run++) {
        double start = now();
        for (int i = 0; i < QUERIES; i++) h_neighbor(level, positions[i], states[i], facets[i], &out[i]);
        double middle = now();
        for (int i = 0; i < QUERIES; i++) h_neighbor_at(level, positions[i], facets[i], &out[i]);
        times[0][run] = middle - start;
        times[1][run] = now() - middle;
        start = now();
        for (int i = 0; i < QUERIES; i++) {
            uint64_t at[2] = {positions[i] & 0xFFFF, positions[i] >> 16 & 0xFFFF};
            h_position(level - 4, at, &out[i]);
        }
        times[2][run] = now() - start;
    }
    for (int way = 0; way < 3; way++) {
        qsort(times[way], RUNS, sizeof(double), compare);
        printf("%f\n", times[way][RUNS / 2] / QUERIES);
    }
}
