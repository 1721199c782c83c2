/*
 * What caused the last reset or wake-up. Call StatusReset afterwards, to tell the next one
 * apart.
 */
#ifndef __RESET_H
#define __RESET_H

#include <pconfig.h>

#define WDT_ENABLED
#define STVR_ENABLED
#ifdef BOR_V1
#define BOR_ENABLED
#endif

char isPOR(void);
#ifdef BOR_V1
char isBOR(void);
#endif
char isMCLR(void);
char isWDTTO(void);
char isWDTWU(void);
char isWU(void);
#ifdef _LVDIF
char isLVD(void);
#endif
void StatusReset(void);

#endif
