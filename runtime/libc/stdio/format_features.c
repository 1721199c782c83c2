/* What the formatter can do when the program's formats are not known: all that C18's can. */
#include "format.h"

const far rom u16 __pic18_format_features = 0xFFFF - FLOAT;
