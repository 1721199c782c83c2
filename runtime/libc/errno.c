/* The last error of a mathematical or conversion function. */

int errno = 0;
