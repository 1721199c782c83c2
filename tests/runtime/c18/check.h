#include <string.h>

#define CHECK(condition) if (!(condition)) return __LINE__
#define CHECK_TEXT(text, expected) CHECK(strcmppgm2ram(text, expected) == 0)
