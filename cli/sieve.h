/* For `ordeal gen`: which cycles to keep, by what models say of their tests. */
#ifndef ORDEAL_CLI_SIEVE_H
#define ORDEAL_CLI_SIEVE_H

#include "cli/models.h"
#include "generator/compose.h"
#include "generator/family.h"

enum sieve_role {
    SIEVE_ALLOWS,  /* --allowed-by */
    SIEVE_FORBIDS, /* --forbidden-by */
    SIEVE_JUDGES,  /* --model */
    SIEVE_ROLES
};

struct sieve {
    const struct model *models[SIEVE_ROLES]; /* each may be NULL */
    struct models *owners[SIEVE_ROLES];
    const struct family *family; /* within which a kept test must be minimal; or NULL */
};

/* Finds the ISA too, unless --arch names it. NULL on a fault. Call sieve_close in either case. */
const struct phrasebook *sieve_open(struct sieve *sieve, struct arena *arena,
                                    const struct options *options, struct diag *diag);
void sieve_close(struct sieve *sieve);

/* These may be called in several threads. If a model cannot decide, they fill the diagnostic. */
bool sieve_keeps(const struct sieve *sieve, struct arena *arena, const struct cycle *cycle,
                 const struct source *source, struct diag *diag);

/* "Never", "Sometimes" or "Always"; else NULL. */
const char *sieve_observation(const struct sieve *sieve, struct arena *arena,
                              const struct source *source, struct diag *diag);

#endif
