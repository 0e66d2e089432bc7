/* Drives the C interface, for the sanitizers and for other compilers. Every buffer has exactly the size that emax.h asks for, so
 * that any access past it is caught. Whether the numbers are right is the business of the C# tests. */
#ifndef EMAX_TEST_HARNESS_H
#define EMAX_TEST_HARNESS_H

#include <stdbool.h>

#include "emax.h"

#define EXPECT(condition) expect(condition, #condition, __FILE__, __LINE__)
void expect(bool holds, const char *condition, const char *file, int line);

/* Seeded, so that a failure repeats. */
double uniform(double lowest, double highest);
int whole(int lowest, int highest);

/* A number that is out of range for most purposes, or barely within it. */
double hostile(void);

/* In a rough case, once in a while a number is hostile. */
double either(double usual, bool rough);

/* Filled with NaN, and freed by release_all. */
void *allocate(size_t count, size_t size);
double *doubles(int count);
void release_all(void);

void test_job_search(emax_isa isa);
void test_family_search(emax_isa isa);
void test_education(emax_isa isa);
void test_custom(emax_isa isa);

#endif
