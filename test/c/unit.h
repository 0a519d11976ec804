// Runs a file's tests, each under a control of its own, and fails any that leaves memory behind.
#ifndef ABDUCE_TEST_UNIT_H
#define ABDUCE_TEST_UNIT_H

#include <stdio.h>

#include "base/pool.h"

typedef struct {
  const char *name;
  void (*run)(Pool *pool);
} Test;

#define TEST(function) ((Test){#function, function})
#define COUNT_OF(array) (sizeof(array) / sizeof *(array))

static unsigned failed_expectations;

static inline void expect(bool holds, const char *text, const char *file, int line) {
  if (!holds && failed_expectations++ < 20)
    printf("%s:%d: expected %s\n", file, line, text);
}

#define EXPECT(condition) expect(condition, #condition, __FILE__, __LINE__)

typedef struct {
  Control *control;
  void (*run)(Pool *pool);
} PoolJob;

static inline void run_pool_job(void *argument) {
  const PoolJob *job = argument;
  job->run(pool_open(job->control));
}

// Gives the fault that ends `run`, after closing all that it opened.
static inline Fault fault_of(Control control, void (*run)(Pool *pool)) {
  PoolJob job = {&control, run};
  Fault fault = control_run(&control, run_pool_job, &job);
  pool_close_all(&control);
  EXPECT(control.bytes == 0);
  return fault;
}

static inline Control unlimited(void) { return (Control){.byte_limit = SIZE_MAX}; }

static inline int run_tests(const Test *tests, size_t count) {
  size_t failed = 0;
  for (size_t i = 0; i < count; i++) {
    failed_expectations = 0;
    EXPECT(fault_of(unlimited(), tests[i].run) == FAULT_NONE);
    EXPECT(pool_bytes_held() == 0);
    if (failed_expectations > 0) {
      printf("%s failed\n", tests[i].name);
      failed++;
    }
  }
  printf("%zu passed, %zu failed\n", count - failed, failed);
  return failed > 0;
}

// The same numbers on every platform.
static inline uint32_t random_below(uint64_t *seed, uint32_t limit) {
  *seed = *seed * 6364136223846793005ULL + 1442695040888963407ULL;
  return (uint32_t)(*seed >> 33) % limit;
}

#endif
