/*
 * libsfccheck: keys, neighbours and adaptive meshes on proved space-filling curves.
 *
 * Every call returns a status, and sfc_message() then says what went wrong. After an error, the
 * outputs hold nothing of use. All arrays are the caller's: the library neither copies nor keeps them,
 * except that a mesh has its own leaves. Inputs and outputs must not overlap. Levels, keys, facets and
 * leaves count from 0. Any call may run in several threads at once, on the same handles too.
 *
 * The library cannot run in a process that was forked after it was loaded. Every call there returns SFC_FORKED.
 */
#ifndef SFCCHECK_H
#define SFCCHECK_H

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef enum {
    SFC_OK = 0,
    SFC_UNSOUND = 1,     /* the model is not proved to serve this call */
    SFC_INVALID = 2,     /* an argument, a handle or a file is unusable */
    SFC_FAILED = 3,      /* a limit was reached, a plugin failed, or the library itself did */
    SFC_TOO_SMALL = 4,   /* the result does not fit the given capacity */
    SFC_INTERRUPTED = 5, /* see sfc_watch */
    SFC_FORKED = 6
} sfc_status;

/* The message of this thread's last call, in UTF-8. It is empty after SFC_OK, and lasts until the next call. */
const char *sfc_message(void);

/* From now on, this thread's calls that open a curve, or work on a mesh or a box, end with SFC_INTERRUPTED
 * once *flag is not 0. Another thread or a signal handler may set it. NULL ends the watch. */
void sfc_watch(const volatile int32_t *flag);

/* Handles. A zeroed one is invalid, and so is a closed one. Closing a curve leaves its meshes usable. */
typedef struct { uint64_t id; } sfc_curve;
typedef struct { uint64_t id; } sfc_mesh;

/* ---- Curves ---- */

/* Opens and verifies a model file, or a curve by name such as "hilbert:d=3" or "healpix". */
sfc_status sfc_open(const char *name, sfc_curve *curve);
/* The curve with the two ends of each axis a joined for which bit a of axes is set. */
sfc_status sfc_periodic(sfc_curve curve, uint32_t axes, sfc_curve *periodic);
/* The curve with a root on each element of a coarse mesh from Gmsh or Abaqus. */
sfc_status sfc_on_roots(sfc_curve curve, const char *path, sfc_curve *forest);
sfc_status sfc_close(sfc_curve curve);

/* No answer is 0, so that a zeroed result claims nothing. */
typedef enum { SFC_UNKNOWN = 0, SFC_PASS = 1, SFC_FAIL = 2 } sfc_answer;

typedef struct {
    int32_t dimension, children, roots;
    int32_t facets, max_level; /* -1 unless the tables are sound */
    /* Each of these is an sfc_answer. */
    int32_t regular;       /* the verdict: all five conditions hold */
    int32_t sound;         /* the tables give the right neighbours on every level */
    int32_t conditions[5]; /* P1, P2, R1, R2, R3 */
} sfc_info;

sfc_status sfc_describe(sfc_curve curve, sfc_info *info);
/* SFC_OK if the model is regular. Else SFC_UNSOUND, or SFC_FAILED if that is undecided, with the cause as the message. */
sfc_status sfc_verify(sfc_curve curve);

/* ---- Keys of a grid. Cells and points follow each other, with dimension coordinates each. ---- */

/* roots has an entry for each cell. It may be NULL if the curve has one root. */
sfc_status sfc_encode(sfc_curve curve, int32_t level, size_t count, const uint32_t *roots, const uint64_t *cells, uint64_t *keys);
sfc_status sfc_decode(sfc_curve curve, int32_t level, size_t count, const uint64_t *keys, uint32_t *roots, uint64_t *cells);

/* With t = (x - low)/(high - low) and n cells along an axis, the cell is floor(t n) or floor(t (n - 1)). */
typedef enum { SFC_EVEN = 0, SFC_ENDS = 1 } sfc_scale;

/* bounds has the lowest corner, and then the highest. A point outside them, or NaN, is SFC_INVALID. */
sfc_status sfc_encode_points(sfc_curve curve, int32_t level, const double *bounds, sfc_scale scale, size_t count, const double *points, uint64_t *keys);

/* The rank of each key among the cells of the box at the origin whose sides are in shape. */
sfc_status sfc_ranks(sfc_curve curve, int32_t level, const uint64_t *shape, size_t count, const uint64_t *keys, uint64_t *ranks);

/* ---- Neighbours. Where a cell has none, the result is its own key. ---- */

/* The neighbour of keys[i] across facets[i]. Unless back is NULL, it gets the facet by which that looks back, or -1 if there is none. */
sfc_status sfc_neighbors(sfc_curve curve, int32_t level, size_t count, const uint64_t *keys, const uint16_t *facets, uint64_t *neighbors, int16_t *back);
/* The 3^dimension - 1 cells round each cell of a grid, by their offsets, with x running fastest from -1 to 1. */
sfc_status sfc_surrounding(sfc_curve curve, int32_t level, size_t count, const uint64_t *keys, uint64_t *around);

/* ---- Boxes, on a grid with one root. A box has its lowest corner and then its highest, both included. ---- */

typedef struct { uint64_t first, last; } sfc_range;
typedef enum {
    SFC_EXACT = 0, /* the fewest ranges that are the box; SFC_TOO_SMALL if those pass the capacity */
    SFC_COVER = 1  /* ranges within the capacity, which is at most 65536, that may hold other cells too */
} sfc_fit;

sfc_status sfc_box(sfc_curve curve, int32_t level, const uint64_t *box, sfc_fit fit, size_t capacity, sfc_range *ranges, size_t *count);
/* The same for real corners. The ranges miss no point of the box that lies in the bounds. */
sfc_status sfc_box_of_points(sfc_curve curve, int32_t level, const double *bounds, sfc_scale scale, const double *box, sfc_fit fit,
                             size_t capacity, sfc_range *ranges, size_t *count);

/* ---- Meshes. Leaves are named by their index in curve order. ----
 * A call with a capacity sets *count also with SFC_TOO_SMALL, so a capacity of 0 asks for the count. */

typedef enum { SFC_FACETS = 0, SFC_TOUCHING = 1 } sfc_reach;

/* The leaves may be in any order, and may leave gaps. */
sfc_status sfc_mesh_new(sfc_curve curve, size_t count, const int32_t *levels, const uint64_t *keys, sfc_mesh *mesh);
sfc_status sfc_mesh_close(sfc_mesh mesh);
sfc_status sfc_mesh_size(sfc_mesh mesh, size_t *count);
sfc_status sfc_mesh_leaves(sfc_mesh mesh, size_t capacity, int32_t *levels, uint64_t *keys, size_t *count);
/* The coarsest refinement in which adjacent leaves differ by at most one level. */
sfc_status sfc_mesh_balance(sfc_mesh mesh, sfc_reach reach, sfc_mesh *balanced);

typedef struct {
    int32_t leaf;
    int8_t dimension;         /* in which the two meet */
    int8_t facet, back_facet; /* -1 unless they meet across a facet */
    int8_t reserved;
} sfc_contact;

/* Leaf i has contacts[starts[i]] up to contacts[starts[i + 1]]. starts has an entry more than there are leaves. */
sfc_status sfc_mesh_adjacency(sfc_mesh mesh, sfc_reach reach, intptr_t *starts, size_t capacity, sfc_contact *contacts, size_t *count);

/* Part i gets the leaves from starts[i] up to starts[i + 1]. weights has an entry for each leaf, or is NULL for equal ones. */
sfc_status sfc_mesh_split(sfc_mesh mesh, int32_t parts, const double *weights, intptr_t *starts);

typedef struct { int32_t part, leaf; } sfc_ghost;
typedef enum { SFC_RECEIVE = 0, SFC_SEND = 1 } sfc_direction;

/* The leaves that one part receives from the others, or sends to them, sorted by the other part and then by leaf. */
sfc_status sfc_mesh_ghosts(sfc_mesh mesh, sfc_reach reach, int32_t parts, const intptr_t *starts, int32_t part, sfc_direction direction,
                           size_t capacity, sfc_ghost *ghosts, size_t *count);

#ifdef __cplusplus
}
#endif
#endif
