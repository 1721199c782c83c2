/* The error code that the mathematical and conversion functions leave. */
#ifndef __ERRNO_H
#define __ERRNO_H

extern int errno;

#define EDOM 33
#define ERANGE 34

#endif
