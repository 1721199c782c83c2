/** The contents of program memory, configuration, ID locations and EEPROM: what a .hex holds. */

export interface Segment {
  address: number;
  data: Uint8Array;
}

/** Segments in address order, none overlapping. */
export type Image = readonly Segment[];
