/* Strings and blocks, the first in RAM and the second in program memory. */
// @defines memcpypgm2ram memmovepgm2ram memcmppgm2ram strcmppgm2ram strncmppgm2ram
// @defines strcpypgm2ram strncpypgm2ram strcatpgm2ram strncatpgm2ram
// @defines strspnrampgm strcspnrampgm strpbrkrampgm strstrrampgm strtokpgmram

#define FIRST ram
#define SECOND far rom
#define COPY(name) name##pgm2ram
#define SEARCH(name) name##rampgm
#define STRTOK strtokpgmram
typedef unsigned int count_type;
typedef unsigned char page_type;
typedef unsigned int length_type;

#include "two_strings.h"
