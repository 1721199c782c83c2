/* Character classes of ASCII. */
#ifndef __CTYPE_H
#define __CTYPE_H

int (isalnum)(auto int c);
int (isalpha)(auto int c);
int (iscntrl)(auto int c);
int (isdigit)(auto int c);
int (isgraph)(auto int c);
int (islower)(auto int c);
int (isprint)(auto int c);
int (ispunct)(auto int c);
int (isspace)(auto int c);
int (isupper)(auto int c);
int (isxdigit)(auto int c);
int (tolower)(auto int c);
int (toupper)(auto int c);

__extra int (isblank)(auto int c);

#endif
