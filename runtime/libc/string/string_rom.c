/* Strings and blocks in program memory. A store there is only a table write. */
// @defines memcpypgm memmovepgm memcmppgm strcmppgm strncmppgm
// @defines strcpypgm strncpypgm strcatpgm strncatpgm
// @defines strspnpgm strcspnpgm strpbrkpgm strstrpgm strtokpgm
// @defines strlenpgm memsetpgm memchrpgm strchrpgm struprpgm strlwrpgm

#define FIRST far rom
#define SECOND far rom
#define SAME_MEMORY
#define COPY(name) name##pgm
#define SEARCH(name) name##pgm
#define STRTOK strtokpgm
typedef unsigned short long count_type;
typedef unsigned int page_type;
typedef unsigned short long length_type;

#include "two_strings.h"
#include "one_string.h"
