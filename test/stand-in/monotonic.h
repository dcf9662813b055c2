#include <errno.h>
#include <time.h>

/* Milliseconds on the clock that every process shares, and that Node's hrtime reads. */
static inline double now_ms(void) {
  struct timespec now;
  clock_gettime(CLOCK_MONOTONIC, &now);
  return now.tv_sec * 1e3 + now.tv_nsec / 1e6;
}

static inline void sleep_until(double ms) {
  if (ms <= now_ms()) return;
  long long ns = (long long)(ms * 1e6) + 1;
  struct timespec end = {ns / 1000000000, ns % 1000000000};
  while (clock_nanosleep(CLOCK_MONOTONIC, TIMER_ABSTIME, &end, NULL) == EINTR) continue;
}
