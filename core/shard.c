#include "core/shard.h"

#include "core/source.h"

#include <ctype.h>
#include <string.h>

/* 0 if there is none, or it is too large. */
static unsigned take_number(const char **at)
{
    unsigned number = 0;
    for (; isdigit((unsigned char)**at) && number <= MAX_SHARDS; ++*at)
        number = 10 * number + (unsigned)(**at - '0');
    return number <= MAX_SHARDS ? number : 0;
}

bool shard_parse(const char *text, struct shard *shard)
{
    shard->index = take_number(&text);
    if (*text++ != '/')
        return false;
    shard->count = take_number(&text);
    return !*text && shard->index >= 1 && shard->index <= shard->count;
}

/* The low bits of an FNV hash depend only on the low bits of its bytes, so all are stirred in. */
bool shard_holds(struct shard shard, const char *name)
{
    uint64_t hash = bytes_hash(name, strlen(name));
    hash = (hash ^ hash >> 32) * UINT64_C(0x9e3779b97f4a7c15);
    return shard.count == 0 || (hash >> 32) % shard.count == shard.index - 1;
}
