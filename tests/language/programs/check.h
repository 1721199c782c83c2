/* A program's exit status is 0, or the line of the first check that failed. */
#define CHECK(condition) if (!(condition)) return __LINE__
#define RUN(part) { int failure = part(); if (failure) return failure; }
