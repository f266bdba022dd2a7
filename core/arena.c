#include "core/arena.h"

#include <stdalign.h>
#include <stdarg.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/*
 * To AddressSanitizer a block is one object, so it would see no overrun inside it. Under it, all
 * that has not been handed out is poisoned, and a gap follows each allocation.
 */
#ifndef __has_feature
#define __has_feature(name) 0 // NOLINT(bugprone-reserved-identifier): gcc lacks it
#endif
#if defined __SANITIZE_ADDRESS__ || __has_feature(address_sanitizer)
#include <sanitizer/asan_interface.h>
#define GAP_BYTES 32
#define POISON(memory, bytes) __asan_poison_memory_region(memory, bytes)
#define UNPOISON(memory, bytes) __asan_unpoison_memory_region(memory, bytes)
#else
#define GAP_BYTES 0
#define POISON(memory, bytes) ((void)0)
#define UNPOISON(memory, bytes) ((void)0)
#endif

enum {
    BLOCK_BYTES = 64 * 1024,
    FIRST_CAPACITY = 4
};

struct arena_block {
    struct arena_block *older;
    size_t used, capacity;
    alignas(max_align_t) unsigned char bytes[];
};

static _Noreturn void out_of_memory(void)
{
    fputs("ordeal: out of memory\n", stderr);
    abort();
}

static void add_block(struct arena *arena, size_t at_least)
{
    size_t capacity = at_least > BLOCK_BYTES ? at_least : BLOCK_BYTES;
    struct arena_block *block = malloc(sizeof *block + capacity);
    if (!block)
        out_of_memory();
    *block = (struct arena_block){.older = arena->newest, .capacity = capacity};
    POISON(block->bytes, capacity);
    arena->newest = block;
}

void *arena_alloc(struct arena *arena, size_t count, size_t size)
{
    size_t bytes;
    if (__builtin_mul_overflow(count, size, &bytes) || bytes > SIZE_MAX / 2)
        out_of_memory();
    size_t room = (bytes + GAP_BYTES + alignof(max_align_t) - 1) & ~(alignof(max_align_t) - 1);
    if (!arena->newest || arena->newest->capacity - arena->newest->used < room)
        add_block(arena, room);
    void *memory = arena->newest->bytes + arena->newest->used;
    arena->newest->used += room;
    UNPOISON(memory, bytes);
    return memset(memory, 0, bytes);
}

void *arena_copy(struct arena *arena, const void *items, size_t count, size_t size)
{
    void *copy = arena_alloc(arena, count, size);
    return count ? memcpy(copy, items, count * size) : copy;
}

char *arena_string(struct arena *arena, const char *text, size_t length)
{
    return memcpy(arena_alloc(arena, length + 1, 1), text, length);
}

char *arena_printf(struct arena *arena, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    size_t size = (size_t)vsnprintf(NULL, 0, format, arguments) + 1;
    va_end(arguments);

    char *text = arena_alloc(arena, size, 1);
    va_start(arguments, format);
    vsnprintf(text, size, format, arguments);
    va_end(arguments);
    return text;
}

void arena_release(struct arena *arena)
{
    while (arena->newest) {
        struct arena_block *older = arena->newest->older;
        free(arena->newest);
        arena->newest = older;
    }
}

void arena_adopt(struct arena *arena, struct arena *other)
{
    struct arena_block **end = &other->newest;
    while (*end)
        end = &(*end)->older;
    *end = arena->newest;
    arena->newest = other->newest;
    other->newest = NULL;
}

static unsigned char *spare_items(struct arena *arena, size_t capacity, size_t count, size_t size)
{
    unsigned char *items = arena_alloc(arena, capacity, size);
    POISON(items + count * size, (capacity - count) * size);
    (void)count;
    return items;
}

void *arena_grow(struct arena *arena, void *items, size_t count, size_t size)
{
    if (!items)
        items = spare_items(arena, FIRST_CAPACITY, 0, size);
    else if (count >= FIRST_CAPACITY && (count & (count - 1)) == 0)
        items = memcpy(spare_items(arena, 2 * count, count, size), items, count * size);
    unsigned char *item = (unsigned char *)items + count * size;
    UNPOISON(item, size);
    memset(item, 0, size);
    return items;
}
