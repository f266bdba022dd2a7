#include "plots/png.h"

#include <math.h>
#include <string.h>

enum {
    HEADER_BYTES = 33, /* the signature, and the chunk that must be first */
    LENGTH_BYTES = 4
};

static void put_word(struct text *out, uint32_t word)
{
    for (int shift = 24; shift >= 0; shift -= 8)
        text_append(out, &(char){(char)(word >> shift)}, 1);
}

static uint32_t checksum(const char *bytes, size_t size)
{
    uint32_t sum = UINT32_MAX;
    for (size_t i = 0; i < size; i++) {
        sum ^= (unsigned char)bytes[i];
        for (int bit = 0; bit < 8; bit++)
            sum = sum >> 1 ^ (sum & 1 ? 0xedb88320 : 0);
    }
    return ~sum;
}

void png_set_resolution(struct text *png, unsigned dots_per_inch)
{
    const char *pixels = memmem(png->chars, png->length, "IDAT", 4);
    if (!pixels || pixels < png->chars + HEADER_BYTES || memcmp(png->chars, "\x89PNG", 4) != 0 ||
        memmem(png->chars, (size_t)(pixels - png->chars), "pHYs", 4))
        return;
    uint32_t per_metre = (uint32_t)lround(dots_per_inch / 0.0254);
    struct text out = text_new(png->arena);
    text_append(&out, png->chars, HEADER_BYTES);
    put_word(&out, 9);
    text_puts(&out, "pHYs");
    put_word(&out, per_metre);
    put_word(&out, per_metre);
    text_puts(&out, "\1");
    size_t start = HEADER_BYTES + LENGTH_BYTES;
    put_word(&out, checksum(out.chars + start, out.length - start));
    text_append(&out, png->chars + HEADER_BYTES, png->length - HEADER_BYTES);
    *png = out;
}
