/* gnuplot leaves a PNG's resolution out, so a document would not know how large to set it. */
#ifndef ORDEAL_PLOTS_PNG_H
#define ORDEAL_PLOTS_PNG_H

#include "core/text.h"

/* Anything but a PNG that has none yet is left as it is. */
void png_set_resolution(struct text *png, unsigned dots_per_inch);

#endif
