/* Character classes of ASCII. */
#ifndef __CTYPE_H
#define __CTYPE_H

int (isalnum)(auto int __c);
int (isalpha)(auto int __c);
int (iscntrl)(auto int __c);
int (isdigit)(auto int __c);
int (isgraph)(auto int __c);
int (islower)(auto int __c);
int (isprint)(auto int __c);
int (ispunct)(auto int __c);
int (isspace)(auto int __c);
int (isupper)(auto int __c);
int (isxdigit)(auto int __c);
int (tolower)(auto int __c);
int (toupper)(auto int __c);

__extra int (isblank)(auto int __c);

#endif
