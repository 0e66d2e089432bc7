#include "harness.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_BUFFERS = 256 };

static void *buffers[MOST_BUFFERS];
static int buffer_count, checks, failures;
static uint64_t state = 2026;

void expect(bool holds, const char *condition, const char *file, int line) {
    checks++;
    if (!holds && failures++ < 20) {
        printf("%s:%d: %s does not hold\n", file, line, condition);
    }
}

double uniform(double lowest, double highest) {
    state = state * 6364136223846793005U + 1442695040888963407U;
    return lowest + (highest - lowest) * (double)(state >> 11) * 0x1p-53;
}

int whole(int lowest, int highest) { return lowest + (int)uniform(0, highest - lowest + 1); }

double hostile(void) {
    const double values[] = {NAN, INFINITY, -INFINITY, 0, -1, 1e300, -1e300, 1e-300, 1e-30, 1e30};
    return values[whole(0, 9)];
}

void *allocate(size_t count, size_t size) {
    void *buffer = buffer_count < MOST_BUFFERS ? malloc(count * size) : NULL;
    if (!buffer) {
        abort();
    }
    return buffers[buffer_count++] = memset(buffer, 0xFF, count * size);
}

double *doubles(int count) { return allocate((size_t)count, sizeof(double)); }

double either(double usual, bool rough) { return rough && whole(0, 40) == 0 ? hostile() : usual; }

void release_all(void) {
    while (buffer_count > 0) {
        free(buffers[--buffer_count]);
    }
}

int main(void) {
    for (int isa = EMAX_ISA_BASELINE; isa <= (int)emax_best_isa(); isa++) {
        test_job_search((emax_isa)isa);
        test_family_search((emax_isa)isa);
        test_education((emax_isa)isa);
        test_custom((emax_isa)isa);
    }
    printf("kernel: %d checks, %d broken\n", checks, failures);
    return failures > 0;
}
