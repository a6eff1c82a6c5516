//go:build cgo

/* The public functions. Each refuses a forked process, in which Go would hang, before it enters Go. */
#include <pthread.h>
#include <stdlib.h>

#include "_cgo_export.h"

/* Each thread's sfc_call is on the heap. Go makes all thread-local variables of the library share the
 * little room that dlopen has for them. */
static pthread_key_t call_key;
static int has_key, is_forked;

static void note_fork(void) { is_forked = 1; }

__attribute__((constructor)) static void start(void) {
    has_key = pthread_key_create(&call_key, free) == 0;
#ifndef _WIN32
    pthread_atfork(NULL, NULL, note_fork);
#endif
}

/* Returns NULL if there is no memory. */
static sfc_call *own_call(void) {
    if (!has_key) return NULL;
    sfc_call *call = pthread_getspecific(call_key);
    if (call != NULL) return call;
    call = calloc(1, sizeof *call);
    if (pthread_setspecific(call_key, call) == 0) return call;
    free(call);
    return NULL;
}

#define IN_GO(function, ...) (is_forked ? SFC_FORKED : own_call() == NULL ? SFC_FAILED : function(own_call(), __VA_ARGS__))

const char *sfc_message(void) {
    if (is_forked)
        return "sfccheck cannot run in a process that was forked after the library was loaded; fork before you load it, "
               "or start the workers anew, as with exec, or with \"spawn\" in Python's multiprocessing";
    return own_call() == NULL ? "sfccheck has no memory for this thread" : own_call()->message;
}

void sfc_watch(const volatile int32_t *flag) {
    if (own_call() != NULL) own_call()->interrupt = (int32_t *)flag;
}

/* Go has no const, so inputs are cast. It writes to none of them. */

sfc_status sfc_open(const char *name, sfc_curve *curve) {
    return IN_GO(goOpen, (char *)name, curve);
}

sfc_status sfc_periodic(sfc_curve curve, uint32_t axes, sfc_curve *periodic) {
    return IN_GO(goPeriodic, curve, axes, periodic);
}

sfc_status sfc_on_roots(sfc_curve curve, const char *path, sfc_curve *forest) {
    return IN_GO(goOnRoots, curve, (char *)path, forest);
}

sfc_status sfc_close(sfc_curve curve) {
    return IN_GO(goClose, curve);
}

sfc_status sfc_describe(sfc_curve curve, sfc_info *info) {
    return IN_GO(goDescribe, curve, info);
}

sfc_status sfc_verify(sfc_curve curve) {
    return IN_GO(goVerify, curve);
}

sfc_status sfc_encode(sfc_curve curve, int32_t level, size_t count, const uint32_t *roots, const uint64_t *cells, uint64_t *keys) {
    return IN_GO(goEncode, curve, level, count, (uint32_t *)roots, (uint64_t *)cells, keys);
}

sfc_status sfc_decode(sfc_curve curve, int32_t level, size_t count, const uint64_t *keys, uint32_t *roots, uint64_t *cells) {
    return IN_GO(goDecode, curve, level, count, (uint64_t *)keys, roots, cells);
}

sfc_status sfc_encode_points(sfc_curve curve, int32_t level, const double *bounds, sfc_scale scale, size_t count, const double *points, uint64_t *keys) {
    return IN_GO(goEncodePoints, curve, level, (double *)bounds, scale, count, (double *)points, keys);
}

sfc_status sfc_ranks(sfc_curve curve, int32_t level, const uint64_t *shape, size_t count, const uint64_t *keys, uint64_t *ranks) {
    return IN_GO(goRanks, curve, level, (uint64_t *)shape, count, (uint64_t *)keys, ranks);
}

sfc_status sfc_neighbors(sfc_curve curve, int32_t level, size_t count, const uint64_t *keys, const uint16_t *facets, uint64_t *neighbors, int16_t *back) {
    return IN_GO(goNeighbors, curve, level, count, (uint64_t *)keys, (uint16_t *)facets, neighbors, back);
}

sfc_status sfc_surrounding(sfc_curve curve, int32_t level, size_t count, const uint64_t *keys, uint64_t *around) {
    return IN_GO(goSurrounding, curve, level, count, (uint64_t *)keys, around);
}

sfc_status sfc_box(sfc_curve curve, int32_t level, const uint64_t *box, sfc_fit fit, size_t capacity, sfc_range *ranges, size_t *count) {
    return IN_GO(goBox, curve, level, (uint64_t *)box, fit, capacity, ranges, count);
}

sfc_status sfc_box_of_points(sfc_curve curve, int32_t level, const double *bounds, sfc_scale scale, const double *box, sfc_fit fit,
                             size_t capacity, sfc_range *ranges, size_t *count) {
    return IN_GO(goBoxOfPoints, curve, level, (double *)bounds, scale, (double *)box, fit, capacity, ranges, count);
}

sfc_status sfc_mesh_new(sfc_curve curve, size_t count, const int32_t *levels, const uint64_t *keys, sfc_mesh *mesh) {
    return IN_GO(goMeshNew, curve, count, (int32_t *)levels, (uint64_t *)keys, mesh);
}

sfc_status sfc_mesh_close(sfc_mesh mesh) {
    return IN_GO(goMeshClose, mesh);
}

sfc_status sfc_mesh_size(sfc_mesh mesh, size_t *count) {
    return IN_GO(goMeshSize, mesh, count);
}

sfc_status sfc_mesh_leaves(sfc_mesh mesh, size_t capacity, int32_t *levels, uint64_t *keys, size_t *count) {
    return IN_GO(goMeshLeaves, mesh, capacity, levels, keys, count);
}

sfc_status sfc_mesh_balance(sfc_mesh mesh, sfc_reach reach, sfc_mesh *balanced) {
    return IN_GO(goMeshBalance, mesh, reach, balanced);
}

sfc_status sfc_mesh_adjacency(sfc_mesh mesh, sfc_reach reach, intptr_t *starts, size_t capacity, sfc_contact *contacts, size_t *count) {
    return IN_GO(goMeshAdjacency, mesh, reach, starts, capacity, contacts, count);
}

sfc_status sfc_mesh_split(sfc_mesh mesh, int32_t parts, const double *weights, intptr_t *starts) {
    return IN_GO(goMeshSplit, mesh, parts, (double *)weights, starts);
}

sfc_status sfc_mesh_ghosts(sfc_mesh mesh, sfc_reach reach, int32_t parts, const intptr_t *starts, int32_t part, sfc_direction direction,
                           size_t capacity, sfc_ghost *ghosts, size_t *count) {
    return IN_GO(goMeshGhosts, mesh, reach, parts, (intptr_t *)starts, part, direction, capacity, ghosts, count);
}
