/* What the entry point and the kernels of the job-search tangents agree on. */
#ifndef EMAX_JOB_TANGENTS_KERNEL_H
#define EMAX_JOB_TANGENTS_KERNEL_H

#include "job_search/kernel.h"

/* Solves the first task, and writes the changes of the marginals to the others. */
typedef void job_tangent_run(const emax_job_task *tasks, const emax_job_extras *extras, int count, arena memory);
DECLARE_KERNELS(job_tangent_run, run_job_tangents);

/* What a run takes from its arena beyond what the passes do. */
typedef size_t job_tangent_size(const emax_job_task *centre, int neighbours);
DECLARE_KERNELS(job_tangent_size, job_tangent_bytes);

#endif
