/* What the C side of each call hands to the Go side. */
#ifndef SFCCHECK_CALL_H
#define SFCCHECK_CALL_H

#include "sfccheck.h"

/* Each thread has one. */
typedef struct {
    int32_t *interrupt;
    char message[4096];
} sfc_call;

#endif
