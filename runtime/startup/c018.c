/* Start-up that leaves RAM as it is: even initialised variables start with no value. */
// @defines _entry _startup __pic18_start

#define PREPARE_RAM()
#include "startup.h"
