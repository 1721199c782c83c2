/* Start-up that zeroes all RAM, then gives initialised variables their values. */
// @defines _entry _startup __pic18_start

#define PREPARE_RAM() __zero_memory(), _do_cinit()
#include "startup.h"
