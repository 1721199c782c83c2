/** The addresses that are the same in every PIC18. */

/** Program memory ends here; ID locations, configuration and EEPROM lie above. */
export const PROGRAM_MEMORY_END = 0x200000;
export const ID_LOCATIONS_START = PROGRAM_MEMORY_END;
export const ID_LOCATIONS_END = ID_LOCATIONS_START + 8;
export const CONFIGURATION_START = 0x300000;
/** Where an image holds the data EEPROM. */
export const EEPROM_START = 0xF00000;
/** An image's addresses have 24 bits. */
export const ADDRESS_LIMIT = 1 << 24;

/** In extended mode, access operands below this are offsets from FSR2. */
export const INDEXED_END = 0x60;
/** The last bank of data memory, which ends with the special function registers. */
export const REGISTER_BANK = 0xF00;
/** Parts split the access bank between RAM and registers at one of these operands. */
export const ACCESS_SPLIT = { lowest: 0x60, highest: 0x80 };
/** Where the processor goes for an interrupt of each priority. */
export const HIGH_VECTOR = 0x08;
export const LOW_VECTOR = 0x18;
