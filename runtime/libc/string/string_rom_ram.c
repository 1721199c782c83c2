/* Strings and blocks, the first in program memory and the second in RAM. */
// @defines memcpyram2pgm memmoveram2pgm memcmpram2pgm strcmpram2pgm strncmpram2pgm
// @defines strcpyram2pgm strncpyram2pgm strcatram2pgm strncatram2pgm
// @defines strspnpgmram strcspnpgmram strpbrkpgmram strstrpgmram strtokrampgm

#define FIRST far rom
#define SECOND ram
#define COPY(name) name##ram2pgm
#define SEARCH(name) name##pgmram
#define STRTOK strtokrampgm
typedef unsigned int count_type;
typedef unsigned char page_type;
typedef unsigned short long length_type;

#include "two_strings.h"
