/*
 * The first problem of ../diffusion, in C on any number of MPI ranks: a spot of heat spreads on periodic
 * Hilbert squares. sfccheck says which leaves each rank owns, sends and receives. MPI moves the values.
 *
 *     mpicc -o diffusion diffusion.c $(pkg-config --cflags --libs sfccheck) -lm
 *     mpirun -n 2 ./diffusion
 */
#include <math.h>
#include <mpi.h>
#include <sfccheck.h>
#include <stdio.h>
#include <stdlib.h>

enum { DEPTH = 6, STEPS = 500, MOST_LEAVES = 1024, MOST_CONTACTS = 8 * MOST_LEAVES };

static void check(sfc_status status) {
    if (status != SFC_OK) {
        fprintf(stderr, "diffusion: %s\n", sfc_message());
        MPI_Abort(MPI_COMM_WORLD, 1);
    }
}

typedef struct {
    size_t count;
    int32_t levels[MOST_LEAVES];
    uint64_t keys[MOST_LEAVES];
} leaf_list;

/* Refines towards the start of the curve. */
static void add_leaves(leaf_list *leaves, int32_t level, uint64_t key) {
    if (level < DEPTH && key < 8) {
        for (uint64_t child = 0; child < 4; child++) add_leaves(leaves, level + 1, 4 * key + child);
        return;
    }
    leaves->levels[leaves->count] = level;
    leaves->keys[leaves->count] = key;
    leaves->count++;
}

static sfc_mesh new_mesh(leaf_list *leaves) {
    sfc_curve square, torus;
    sfc_mesh rough, balanced;
    check(sfc_open("hilbert", &square));
    check(sfc_periodic(square, 1 << 0 | 1 << 1, &torus));
    add_leaves(leaves, 0, 0);
    check(sfc_mesh_new(torus, leaves->count, leaves->levels, leaves->keys, &rough));
    check(sfc_mesh_balance(rough, SFC_FACETS, &balanced));
    check(sfc_mesh_leaves(balanced, MOST_LEAVES, leaves->levels, leaves->keys, &leaves->count));
    check(sfc_mesh_close(rough));
    check(sfc_close(torus));
    check(sfc_close(square));
    return balanced;
}

typedef struct {
    size_t count;
    sfc_ghost all[MOST_CONTACTS];
} ghost_list;

/* Sends each value as a message of its own, for brevity. Both sides list a pair's leaves in one order. */
static void exchange(const ghost_list *send, const ghost_list *receive, double *density) {
    static MPI_Request requests[2 * MOST_CONTACTS];
    int count = 0;
    for (const sfc_ghost *g = receive->all; g < receive->all + receive->count; g++)
        MPI_Irecv(&density[g->leaf], 1, MPI_DOUBLE, g->part, 0, MPI_COMM_WORLD, &requests[count++]);
    for (const sfc_ghost *g = send->all; g < send->all + send->count; g++)
        MPI_Isend(&density[g->leaf], 1, MPI_DOUBLE, g->part, 0, MPI_COMM_WORLD, &requests[count++]);
    MPI_Waitall(count, requests, MPI_STATUSES_IGNORE);
}

int main(int argc, char **argv) {
    static leaf_list leaves;
    static ghost_list send, receive;
    static sfc_contact contacts[MOST_CONTACTS];
    static intptr_t starts[MOST_LEAVES + 1];
    static double area[MOST_LEAVES], density[MOST_LEAVES], next[MOST_LEAVES];
    int rank, ranks;
    MPI_Init(&argc, &argv);
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    MPI_Comm_size(MPI_COMM_WORLD, &ranks);

    size_t contact_count;
    intptr_t *parts = malloc((size_t)(ranks + 1) * sizeof *parts);
    sfc_mesh mesh = new_mesh(&leaves);
    check(sfc_mesh_adjacency(mesh, SFC_FACETS, starts, MOST_CONTACTS, contacts, &contact_count));
    check(sfc_mesh_split(mesh, ranks, NULL, parts));
    check(sfc_mesh_ghosts(mesh, SFC_FACETS, ranks, parts, rank, SFC_SEND, MOST_CONTACTS, send.all, &send.count));
    check(sfc_mesh_ghosts(mesh, SFC_FACETS, ranks, parts, rank, SFC_RECEIVE, MOST_CONTACTS, receive.all, &receive.count));
    check(sfc_mesh_close(mesh));
    const intptr_t first = parts[rank], end = parts[rank + 1];
    free(parts);

    for (size_t leaf = 0; leaf < leaves.count; leaf++) area[leaf] = pow(4, -leaves.levels[leaf]);
    const double duration = pow(4, -DEPTH) / 8;
    density[0] = 1 / area[0];
    for (int step = 0; step < STEPS; step++) {
        exchange(&send, &receive, density);
        for (intptr_t leaf = first; leaf < end; leaf++) {
            double inflow = 0;
            for (const sfc_contact *c = contacts + starts[leaf]; c < contacts + starts[leaf + 1]; c++) {
                const double own = sqrt(area[leaf]), other = sqrt(area[c->leaf]);
                inflow += 2 * fmin(own, other) / (own + other) * (density[c->leaf] - density[leaf]);
            }
            next[leaf] = density[leaf] + duration * inflow / area[leaf];
        }
        for (intptr_t leaf = first; leaf < end; leaf++) density[leaf] = next[leaf];
    }

    double own_total = 0, own_most = 0, total, most;
    for (intptr_t leaf = first; leaf < end; leaf++) {
        own_total += area[leaf] * density[leaf];
        own_most = fmax(own_most, area[leaf] * density[leaf]);
    }
    MPI_Reduce(&own_total, &total, 1, MPI_DOUBLE, MPI_SUM, 0, MPI_COMM_WORLD);
    MPI_Reduce(&own_most, &most, 1, MPI_DOUBLE, MPI_MAX, 0, MPI_COMM_WORLD);
    if (rank == 0) printf("Hilbert squares, periodic: %zu leaves, total %.12f, most in one leaf %.12f\n", leaves.count, total, most);
    MPI_Finalize();
    return 0;
}
