/* Calls the library wrongly, from several threads, and after a fork. It prints each expectation that fails. */
#define _DEFAULT_SOURCE
#include <pthread.h>
#include <sfccheck.h>
#include <stdio.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

#define EXPECT(holds) ((holds) ? (void)0 : (void)printf("line %d: %s\n", __LINE__, sfc_message()))
#define REFUSED(call, status, words) EXPECT((call) == (status) && strstr(sfc_message(), words))

static sfc_curve morton;

/* Each thread must see its own results and its own message. */
static void *work(void *number) {
    const uint64_t own = (uint64_t)(uintptr_t)number, inside[] = {own, 0}, outside[] = {1000 + own, 0};
    char words[24];
    snprintf(words, sizeof words, "%d", (int)outside[0]);
    for (int i = 0; i < 500; i++) {
        uint64_t key;
        EXPECT(sfc_encode(morton, 2, 1, NULL, inside, &key) == SFC_OK && key == (own & 1) + 2 * (own & 2) && !*sfc_message());
        REFUSED(sfc_encode(morton, 2, 1, NULL, outside, &key), SFC_INVALID, words);
    }
    return NULL;
}

int main(void) {
    sfc_curve other, zero = {0};
    sfc_mesh mesh;
    sfc_info info;
    uint64_t key = 0, cell[] = {1, 1};
    size_t count;
    EXPECT(sfc_open("morton", &morton) == SFC_OK && sfc_verify(morton) == SFC_OK);
    EXPECT(sfc_describe(morton, &info) == SFC_OK && info.max_level == 32 && info.facets == 4 && info.conditions[4] == SFC_PASS);

    REFUSED(sfc_open(NULL, &other), SFC_INVALID, "NULL");
    REFUSED(sfc_open("morton", NULL), SFC_INVALID, "NULL");
    REFUSED(sfc_open("missing.toml", &other), SFC_INVALID, "missing.toml");
    REFUSED(sfc_verify(zero), SFC_INVALID, "no handle");
    REFUSED(sfc_mesh_size((sfc_mesh){morton.id}, &count), SFC_INVALID, "no handle of an open mesh");
    REFUSED(sfc_encode(morton, -1, 1, NULL, cell, &key), SFC_INVALID, "level -1");
    REFUSED(sfc_encode(morton, 1, 1, NULL, NULL, &key), SFC_INVALID, "cells is NULL");
    REFUSED(sfc_encode(morton, 1, (size_t)-1, NULL, cell, &key), SFC_INVALID, "cannot have");
    REFUSED(sfc_encode(morton, 1, 1, NULL, cell, mmap(NULL, 4096, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0)), SFC_FAILED, "shorter");

    EXPECT(sfc_open("hilbert:model=local", &other) == SFC_OK);
    REFUSED(sfc_verify(other), SFC_UNSOUND, "R1");
    EXPECT(sfc_close(other) == SFC_OK);
    REFUSED(sfc_close(other), SFC_INVALID, "closed");

    intptr_t starts[5];
    EXPECT(sfc_mesh_new(morton, 4, (int32_t[]){1, 1, 1, 1}, (uint64_t[]){3, 2, 1, 0}, &mesh) == SFC_OK);
    EXPECT(sfc_mesh_adjacency(mesh, SFC_TOUCHING, starts, 0, NULL, &count) == SFC_TOO_SMALL && count == 12);
    REFUSED(sfc_mesh_adjacency(mesh, (sfc_reach)2, starts, 0, NULL, &count), SFC_INVALID, "no reach 2");
    int32_t flag = 1;
    sfc_watch(&flag);
    REFUSED(sfc_open("peano", &other), SFC_INTERRUPTED, "interrupted");
    sfc_watch(NULL);

    pthread_t threads[4];
    for (uintptr_t i = 0; i < 4; i++) pthread_create(&threads[i], NULL, work, (void *)i);
    for (int i = 0; i < 4; i++) pthread_join(threads[i], NULL);

    int status;
    if (fork() == 0) _exit(sfc_verify(morton));
    EXPECT(wait(&status) > 0 && WEXITSTATUS(status) == SFC_FORKED && sfc_verify(morton) == SFC_OK);
    puts("done");
    return 0;
}
