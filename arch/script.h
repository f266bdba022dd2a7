/* One thread of a test that is being written, as text. */
#ifndef ORDEAL_ARCH_SCRIPT_H
#define ORDEAL_ARCH_SCRIPT_H

#include "core/diag.h"
#include "core/text.h"

struct script;
struct access;

#endif
