/* The data EEPROM. */
#ifndef __EEP_H
#define __EEP_H

#include <pconfig.h>

unsigned char Read_b_eep(auto unsigned int address);
void Write_b_eep(auto unsigned int address, auto unsigned char data);
void Busy_eep(void);

#endif
