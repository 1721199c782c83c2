/*
 * Strings and blocks of memory.
 *
 * The suffix `pgm` puts every pointer in program memory. `pgm2ram` and `ram2pgm` name the source
 * first, so the second argument's memory comes first. `pgmram` and `rampgm` follow the order of the
 * arguments, except in `strtok`, where they are reversed.
 */
#ifndef __STRING_H
#define __STRING_H

#include <stddef.h>

#ifdef __PIC18_ISO__
#define __ORDER int
#define __BYTE auto int
#else
#define __ORDER signed char
#define __BYTE auto unsigned char
#endif
#define __ROM far rom

void *(memcpy)(auto void *, auto const void *, auto size_t);
void *(memmove)(auto void *, auto const void *, auto size_t);
__ORDER (memcmp)(auto const void *, auto const void *, auto size_t);
char *(strcpy)(auto char *, auto const char *);
char *(strcat)(auto char *, auto const char *);
char *(strncpy)(auto char *, auto const char *, auto size_t);
char *(strncat)(auto char *, auto const char *, auto size_t);
__ORDER (strcmp)(auto const char *, auto const char *);
__ORDER (strncmp)(auto const char *, auto const char *, auto size_t);

__ROM void *(memcpypgm)(auto __ROM void *, auto const __ROM void *, auto sizerom_t);
__ROM void *(memmovepgm)(auto __ROM void *, auto const __ROM void *, auto sizerom_t);
signed char (memcmppgm)(auto const __ROM void *, auto const __ROM void *, auto sizerom_t);
__ROM char *(strcpypgm)(auto __ROM char *, auto const __ROM char *);
__ROM char *(strcatpgm)(auto __ROM char *, auto const __ROM char *);
__ROM char *(strncpypgm)(auto __ROM char *, auto const __ROM char *, auto sizerom_t);
__ROM char *(strncatpgm)(auto __ROM char *, auto const __ROM char *, auto sizerom_t);
signed char (strcmppgm)(auto const __ROM char *, auto const __ROM char *);
signed char (strncmppgm)(auto const __ROM char *, auto const __ROM char *, auto sizerom_t);

void *(memcpypgm2ram)(auto void *, auto const __ROM void *, auto size_t);
void *(memmovepgm2ram)(auto void *, auto const __ROM void *, auto size_t);
signed char (memcmppgm2ram)(auto const void *, auto const __ROM void *, auto size_t);
char *(strcpypgm2ram)(auto char *, auto const __ROM char *);
char *(strcatpgm2ram)(auto char *, auto const __ROM char *);
char *(strncpypgm2ram)(auto char *, auto const __ROM char *, auto size_t);
char *(strncatpgm2ram)(auto char *, auto const __ROM char *, auto size_t);
signed char (strcmppgm2ram)(auto const char *, auto const __ROM char *);
signed char (strncmppgm2ram)(auto const char *, auto const __ROM char *, auto size_t);

__ROM void *(memcpyram2pgm)(auto __ROM void *, auto const void *, auto size_t);
__ROM void *(memmoveram2pgm)(auto __ROM void *, auto const void *, auto size_t);
signed char (memcmpram2pgm)(auto const __ROM void *, auto const void *, auto size_t);
__ROM char *(strcpyram2pgm)(auto __ROM char *, auto const char *);
__ROM char *(strcatram2pgm)(auto __ROM char *, auto const char *);
__ROM char *(strncpyram2pgm)(auto __ROM char *, auto const char *, auto size_t);
__ROM char *(strncatram2pgm)(auto __ROM char *, auto const char *, auto size_t);
signed char (strcmpram2pgm)(auto const __ROM char *, auto const char *);
signed char (strncmpram2pgm)(auto const __ROM char *, auto const char *, auto size_t);

size_t (strspn)(auto const char *, auto const char *);
size_t (strcspn)(auto const char *, auto const char *);
char *(strpbrk)(auto const char *, auto const char *);
char *(strstr)(auto const char *, auto const char *);
char *(strtok)(auto char *, auto const char *);

sizerom_t (strspnpgm)(auto const __ROM char *, auto const __ROM char *);
sizerom_t (strcspnpgm)(auto const __ROM char *, auto const __ROM char *);
__ROM char *(strpbrkpgm)(auto const __ROM char *, auto const __ROM char *);
__ROM char *(strstrpgm)(auto const __ROM char *, auto const __ROM char *);
__ROM char *(strtokpgm)(auto __ROM char *, auto const __ROM char *);

sizerom_t (strspnpgmram)(auto const __ROM char *, auto const char *);
sizerom_t (strcspnpgmram)(auto const __ROM char *, auto const char *);
__ROM char *(strpbrkpgmram)(auto const __ROM char *, auto const char *);
__ROM char *(strstrpgmram)(auto const __ROM char *, auto const char *);
__ROM char *(strtokrampgm)(auto __ROM char *, auto const char *);

size_t (strspnrampgm)(auto const char *, auto const __ROM char *);
size_t (strcspnrampgm)(auto const char *, auto const __ROM char *);
char *(strpbrkrampgm)(auto const char *, auto const __ROM char *);
char *(strstrrampgm)(auto const char *, auto const __ROM char *);
char *(strtokpgmram)(auto char *, auto const __ROM char *);

void *(memchr)(auto const void *, __BYTE, auto size_t);
void *(memset)(auto void *, __BYTE, auto size_t);
char *(strchr)(auto const char *, __BYTE);
char *(strrchr)(auto const char *, __BYTE);
size_t (strlen)(auto const char *);
char *(strupr)(auto char *);
char *(strlwr)(auto char *);

__ROM char *(memchrpgm)(auto const __ROM char *, auto unsigned char, auto sizerom_t);
__ROM void *(memsetpgm)(auto __ROM void *, auto unsigned char, auto sizerom_t);
__ROM char *(strchrpgm)(auto const __ROM char *, auto unsigned char);
sizerom_t (strlenpgm)(auto const __ROM char *);
__ROM char *(struprpgm)(auto __ROM char *);
__ROM char *(strlwrpgm)(auto __ROM char *);

#define strerror(code) ""

#undef __ORDER
#undef __BYTE
#undef __ROM

#endif
