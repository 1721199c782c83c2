/* The default start-up: it gives initialised variables their values and leaves the rest. */
// @defines _entry _startup __pic18_start

#define PREPARE_RAM() _do_cinit()
#include "startup.h"
