#include "job_search/candidates.h"

void KERNEL(find_leaders)(const candidates *rows, int candidate_count, int points) {
    int32_t *restrict leader = rows->leader;
    const int32_t *restrict from = rows->from;
    int padded = whole_vectors(points);
    for (int i = 0; i < padded; i += LANES) {
        store_index(leader + i, splat(0));
    }
#pragma GCC unroll 8
    for (int k = 1; k < candidate_count; k++) {
        leader[from[k]] = k;
    }
    leader[points] = 0;
    running_maximum(leader, padded);
}

/* The last candidate up to k that reaches into the next one's range, or -1. */
INLINE int last_overlap(const candidates *rows, int k) {
    for (; k >= 0; k -= 8) {
        const int32_t *from = rows->from + k - 7;
        unsigned lanes = less_among_eight(from + 1, rows->until + k - 7) | less_among_eight(from + 1, from);
        if (lanes != 0) {
            return k - (__builtin_clz(lanes) - 24);
        }
    }
    return -1;
}

static void flush(rivals *batch, rival_judge *judge, const void *problem) {
    for (int lane = batch->count; lane < LANES; lane++) {
        batch->point[lane] = batch->point[0];
        batch->candidate[lane] = batch->candidate[0];
    }
    judge(problem, batch);
    batch->count = 0;
}

void KERNEL(judge_rivals)(const candidates *rows, int candidate_count, rival_judge *judge, const void *problem) {
    rivals batch = {0};
    for (int k = last_overlap(rows, candidate_count - 2); k >= 0; k = last_overlap(rows, k)) {
        /* The first point that a later candidate leads. */
        int led = rows->from[k + 1];
        do {
            for (int i = led > rows->from[k] ? led : rows->from[k]; i < rows->until[k]; i++) {
                batch.point[batch.count] = i;
                batch.candidate[batch.count++] = k;
                if (batch.count == LANES) {
                    flush(&batch, judge, problem);
                }
            }
            led = led < rows->from[k] ? led : rows->from[k];
            k--;
        } while (k >= 0 && led < rows->from[k + 1]);
    }
    if (batch.count > 0) {
        flush(&batch, judge, problem);
    }
}
