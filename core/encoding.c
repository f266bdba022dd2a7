#include "core/encoding.h"

#include <iconv.h>
#include <string.h>

enum {
    SAMPLE_BYTES = 4096,
    UTF8_MAX_BYTES = 4
};

/* What people hand over in the place of a text file, by its first bytes. */
static const struct {
    const char *magic, *what;
} containers[] = {
    {"%PDF-", "a PDF document; copy the text out of it"},
    {"{\\rtf", "an RTF document; save it as plain text"},
    {"PK\3\4", "a ZIP archive or an office document; unpack it, or save it as plain text"},
    {"\x1f\x8b", "compressed with gzip; unpack it"},
    {"\3757zXZ", "compressed with xz; unpack it"},
    {"\x28\xb5\x2f\xfd", "compressed with zstd; unpack it"},
};

/* The length of the well-formed UTF-8 character at `bytes`, or 0. */
static size_t utf8_length(const unsigned char *bytes, size_t size)
{
    unsigned lead = bytes[0];
    if (lead < 0x80)
        return 1;
    size_t length = lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4;
    unsigned low = lead == 0xe0 ? 0xa0 : lead == 0xf0 ? 0x90 : 0x80;
    unsigned high = lead == 0xed ? 0x9f : lead == 0xf4 ? 0x8f : 0xbf;
    if (lead < 0xc2 || lead > 0xf4 || length > size || bytes[1] < low || bytes[1] > high)
        return 0;
    for (size_t i = 2; i < length; i++)
        if ((bytes[i] & 0xc0) != 0x80)
            return 0;
    return length;
}

uint32_t utf8_next(const char **at)
{
    uint32_t code = (unsigned char)*(*at)++;
    if (code < 0xc0)
        return code;
    unsigned more = code < 0xe0 ? 1 : code < 0xf0 ? 2 : 3;
    for (code &= 0x3fU >> more; more > 0 && (**at & 0xc0) == 0x80; more--)
        code = code << 6 | ((unsigned char)*(*at)++ & 0x3fU);
    return code;
}

/* A log may be large, and a text that grows by doubling would take twice the room. */
static struct text text_with_room(struct arena *arena, size_t length)
{
    return (struct text){arena, arena_alloc(arena, length + 1, 1), 0, length + 1};
}

/* Into `room` bytes; returns how many it took, or SIZE_MAX. */
static size_t convert(const char *encoding, const char *bytes, size_t size, char *out, size_t room)
{
    iconv_t converter = iconv_open("UTF-8", encoding);
    if ((intptr_t)converter == -1)
        return SIZE_MAX;
    char *in = (char *)bytes, *end = out;
    bool is_whole = iconv(converter, &in, &size, &end, &room) != (size_t)-1;
    iconv_close(converter);
    return is_whole ? (size_t)(end - out) : SIZE_MAX;
}

struct text encoding_repair(struct arena *arena, const char *bytes, size_t size)
{
    char known[0x80][UTF8_MAX_BYTES] = {{0}};
    struct text out = text_with_room(arena, size);
    size_t done = 0;
    for (size_t at = 0; at < size;) {
        size_t length = utf8_length((const unsigned char *)bytes + at, size - at);
        if (length) {
            at += length;
            continue;
        }
        char *meant = known[bytes[at] & 0x7f];
        if (!*meant &&
            convert("WINDOWS-1252", bytes + at, 1, meant, UTF8_MAX_BYTES - 1) == SIZE_MAX)
            memcpy(meant, "\ufffd", sizeof "\ufffd");
        text_append(&out, bytes + done, at - done);
        text_puts(&out, meant);
        done = ++at;
    }
    text_append(&out, bytes + done, size - done);
    return out;
}

/* Whether a good part of the first 16-bit units are ASCII, with their NUL at `side`. */
static bool is_mostly_wide(const char *bytes, size_t size, size_t side)
{
    size_t units = (size < SAMPLE_BYTES ? size : SAMPLE_BYTES) / 2, ascii = 0;
    for (const char *unit = bytes; unit < bytes + 2 * units; unit += 2)
        ascii += !unit[side] && unit[1 - side];
    return ascii > 4 && ascii > units / 4;
}

/* By the byte-order mark, or by the NULs that go with characters in ASCII. */
const char *encoding_if_wide(const char *bytes, size_t size)
{
    if (size >= 4 && bytes[0] && !bytes[2] && !bytes[3] &&
        (!bytes[1] || memcmp(bytes, "\xff\xfe", 2) == 0))
        return "UTF-32LE";
    if (size >= 4 && bytes[3] && !bytes[0] && !bytes[1] &&
        (memcmp(bytes + 2, "\xfe\xff", 2) == 0 ||
         (size >= 8 && !bytes[2] && memcmp(bytes + 4, "\0\0", 2) == 0)))
        return "UTF-32BE";
    if (size >= 2 && memcmp(bytes, "\xff\xfe", 2) == 0)
        return "UTF-16LE";
    if (size >= 2 && memcmp(bytes, "\xfe\xff", 2) == 0)
        return "UTF-16BE";
    if (is_mostly_wide(bytes, size, 1))
        return "UTF-16LE";
    if (is_mostly_wide(bytes, size, 0))
        return "UTF-16BE";
    return size < 2 || !bytes[0] == !bytes[1] ? NULL : bytes[0] ? "UTF-16LE" : "UTF-16BE";
}

bool encoding_decode(struct text *out, struct arena *arena, const char *path, const char *bytes,
                     size_t size, struct diag *diag)
{
    for (size_t i = 0; i < COUNT_OF(containers); i++) {
        size_t length = strlen(containers[i].magic);
        if (size >= length && memcmp(bytes, containers[i].magic, length) == 0)
            return diag_in_file(diag, DIAG_INPUT, path, "not a text file: it is %s",
                                containers[i].what);
    }
    const char *encoding = encoding_if_wide(bytes, size);
    if (!encoding) {
        *out = encoding_repair(arena, bytes, size);
    } else {
        *out = text_with_room(arena, size + size / 2);
        out->length = convert(encoding, bytes, size, out->chars, out->capacity - 1);
        if (out->length == SIZE_MAX)
            return diag_in_file(diag, DIAG_INPUT, path, "starts like %s text, but is not",
                                encoding);
    }
    return strlen(out->chars) == out->length ||
           diag_in_file(diag, DIAG_INPUT, path, "not a text file: it holds a NUL byte");
}
