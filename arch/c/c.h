/* herd7's dialect of C. */
#ifndef ORDEAL_ARCH_C_C_H
#define ORDEAL_ARCH_C_C_H

extern const struct phrasebook c_phrasebook;

#endif
