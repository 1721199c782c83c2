/* Character classes of ASCII. Only the low byte counts, in which EOF belongs to no class. */
#include "core.h"

#define WITHIN(c, first, last) ((u8)((u8)(c) - (first)) <= (last) - (first))
#define DIGIT(c) WITHIN(c, '0', '9')
#define LETTER(c) WITHIN((c) | 0x20, 'a', 'z')

int isalnum(int c) { return DIGIT(c) || LETTER(c); }
int isalpha(int c) { return LETTER(c); }
int isblank(int c) { return (u8)c == ' ' || (u8)c == '\t'; }
int iscntrl(int c) { return (u8)c < ' ' || (u8)c == 0x7F; }
int isdigit(int c) { return DIGIT(c); }
int isgraph(int c) { return WITHIN(c, '!', '~'); }
int islower(int c) { return WITHIN(c, 'a', 'z'); }
int isprint(int c) { return WITHIN(c, ' ', '~'); }
int ispunct(int c) { return WITHIN(c, '!', '~') && !DIGIT(c) && !LETTER(c); }
int isspace(int c) { return (u8)c == ' ' || WITHIN(c, '\t', '\r'); }
int isupper(int c) { return WITHIN(c, 'A', 'Z'); }
int isxdigit(int c) { return DIGIT(c) || WITHIN(c | 0x20, 'a', 'f'); }
int tolower(int c) { return WITHIN(c, 'A', 'Z') ? c | 0x20 : c; }
int toupper(int c) { return WITHIN(c, 'a', 'z') ? c ^ 0x20 : c; }
