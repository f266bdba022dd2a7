/* One of several parts of a set of tests. */
#ifndef ORDEAL_CORE_SHARD_H
#define ORDEAL_CORE_SHARD_H

#include <stdbool.h>

enum {
    MAX_SHARDS = 1000000
};

struct shard {
    unsigned index, count; /* the index is from 1; zeroed, it holds every test */
};

/* Reads "I/N". */
bool shard_parse(const char *text, struct shard *shard);

/*
 * It goes by the test's name alone, so no other test, no path and no edit moves one. Stored
 * campaigns are resumed by this function: it must never change.
 */
bool shard_holds(struct shard shard, const char *name);

#endif
