#include "core/image.h"

#include "core/source.h"

#include <elf.h>

/* The header is left out, since `strip` rewrites it. */
uint64_t image_hash(const void *start, bool is_loaded)
{
    const Elf64_Ehdr *header = start;
    const Elf64_Phdr *segments = (const void *)((const char *)start + header->e_phoff);
    uint64_t hash = 0, base = 0;
    for (const Elf64_Phdr *it = segments; it < segments + header->e_phnum; it++) {
        if (it->p_type != PT_LOAD || (it->p_flags & PF_W))
            continue;
        size_t skipped = it->p_offset == 0 ? sizeof *header : 0;
        base = it->p_offset == 0 ? it->p_vaddr : base;
        const char *bytes = (const char *)start + (is_loaded ? it->p_vaddr - base : it->p_offset);
        hash = 31 * hash + bytes_hash(bytes + skipped, it->p_filesz - skipped);
    }
    return hash;
}
