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
char isBOR(void);
char isMCLR(void);
char isWDTTO(void);
char isWDTWU(void);
char isWU(void);
char isLVD(void);
void StatusReset(void);

#endif
