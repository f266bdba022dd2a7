#include "core/source.h"

#include "core/text.h"

#include <errno.h>
#include <iconv.h>
#include <stdio.h>
#include <string.h>

/* What word processors and PDF viewers put in the place of ASCII. */
static const struct {
    const char *typed, *meant;
} stand_ins[] = {
    {"\r\n", "\n"},    {"\r", "\n"},      {"\x1a", ""},     {"\ufeff", ""},   {"\u200b", ""},
    {"\u00ad", ""},    {"\u00a0", " "},   {"\u2009", " "},  {"\u202f", " "},  {"\u3000", " "},
    {"\u2018", "'"},   {"\u2019", "'"},   {"\u201c", "\""}, {"\u201d", "\""}, {"\u2010", "-"},
    {"\u2011", "-"},   {"\u2013", "-"},   {"\u2212", "-"},  {"\u2217", "*"},  {"\u00ac", "~"},
    {"\u2227", "/\\"}, {"\u2228", "\\/"}, {"\u223c", "~"},  {"\ufb01", "fi"}, {"\ufb02", "fl"},
};

const struct shipped_file *shipped_find(const char *path)
{
    if (strncmp(path, SHIPPED_PREFIX, strlen(SHIPPED_PREFIX)) != 0)
        return NULL;
    for (const struct shipped_file *file = shipped_files; file->path; file++)
        if (strcmp(file->path, path) == 0)
            return file;
    return NULL;
}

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

static bool convert(struct text *out, const char *encoding, const char *bytes, size_t size)
{
    iconv_t converter = iconv_open("UTF-8", encoding);
    if ((intptr_t)converter == -1)
        return false;
    size_t room = 3 * size;
    char *in = (char *)bytes, *start = arena_alloc(out->arena, room + 1, 1), *end = start;
    bool whole = iconv(converter, &in, &size, &end, &room) != (size_t)-1;
    iconv_close(converter);
    text_append(out, start, (size_t)(end - start));
    return whole;
}

/* Bytes that are not UTF-8 are read as Windows-1252; the syntax of every format is ASCII. */
static void append_utf8(struct text *out, const char *bytes, size_t size)
{
    size_t done = 0;
    for (size_t at = 0; at < size;) {
        size_t length = utf8_length((const unsigned char *)bytes + at, size - at);
        if (length) {
            at += length;
            continue;
        }
        text_append(out, bytes + done, at - done);
        if (!convert(out, "WINDOWS-1252", bytes + at, 1))
            text_puts(out, "\ufffd");
        done = ++at;
    }
    text_append(out, bytes + done, size - done);
}

char *source_utf8(struct arena *arena, const char *bytes)
{
    struct text out = text_new(arena);
    append_utf8(&out, bytes, strlen(bytes));
    return out.chars;
}

/* By the byte-order mark, or by the NUL that goes with a first character in ASCII. */
static const char *wide_encoding(const char *bytes, size_t size)
{
    if (size >= 4 && memcmp(bytes, "\xff\xfe\0\0", 4) == 0)
        return "UTF-32LE";
    if (size >= 4 && memcmp(bytes, "\0\0\xfe\xff", 4) == 0)
        return "UTF-32BE";
    if (size >= 2 && (memcmp(bytes, "\xff\xfe", 2) == 0 || (bytes[0] && !bytes[1])))
        return "UTF-16LE";
    if (size >= 2 && (memcmp(bytes, "\xfe\xff", 2) == 0 || (!bytes[0] && bytes[1])))
        return "UTF-16BE";
    return NULL;
}

/* Rewrites in place, since nothing is replaced by something longer. Returns the new length. */
static size_t replace_stand_ins(char *text)
{
    char *out = text;
    for (const char *in = text; *in;) {
        size_t i = (*in >= ' ' && *in <= '~') || *in == '\n' ? COUNT_OF(stand_ins) : 0;
        while (i < COUNT_OF(stand_ins) &&
               strncmp(in, stand_ins[i].typed, strlen(stand_ins[i].typed)) != 0)
            i++;
        if (i == COUNT_OF(stand_ins)) {
            *out++ = *in++;
            continue;
        }
        in += strlen(stand_ins[i].typed);
        out = mempcpy(out, stand_ins[i].meant, strlen(stand_ins[i].meant));
    }
    *out = '\0';
    return (size_t)(out - text);
}

const struct source *source_decode(struct arena *arena, const char *path, const char *bytes,
                                   size_t size, struct diag *diag)
{
    struct text text = text_new(arena);
    const char *encoding = wide_encoding(bytes, size);
    if (!encoding)
        append_utf8(&text, bytes, size);
    else if (!convert(&text, encoding, bytes, size))
        diag_in_file(diag, DIAG_INPUT, path, "starts like %s text, but is not", encoding);
    if (strlen(text.chars) != text.length)
        diag_in_file(diag, DIAG_INPUT, path, "not a text file: it holds a NUL byte");
    if (diag->kind != DIAG_NONE)
        return NULL;

    struct source source = {arena_string(arena, path, strlen(path)), text.chars,
                            replace_stand_ins(text.chars)};
    return arena_copy(arena, &source, 1, sizeof source);
}

static bool read_bytes(struct text *bytes, const char *path, size_t limit, struct diag *diag)
{
    FILE *file = fopen(path, "rbe");
    if (!file)
        return diag_in_file(diag, DIAG_INPUT, path, "cannot open: %s", strerror(errno));
    char chunk[BUFSIZ];
    setvbuf(file, NULL, _IONBF, 0);
    while (bytes->length <= limit && !feof(file) && !ferror(file))
        text_append(bytes, chunk, fread(chunk, 1, sizeof chunk, file));
    if (ferror(file))
        diag_in_file(diag, DIAG_INPUT, path, "cannot read: %s", strerror(errno));
    else if (bytes->length > limit)
        diag_in_file(diag, DIAG_INPUT, path, "larger than the limit of %zu MiB", limit >> 20);
    fclose(file);
    return diag->kind == DIAG_NONE;
}

const struct source *source_read(struct arena *arena, const char *path, struct diag *diag)
{
    const struct shipped_file *shipped = shipped_find(path);
    if (shipped)
        return source_decode(arena, path, shipped->text, strlen(shipped->text), diag);
    struct text bytes = text_new(arena);
    return read_bytes(&bytes, path, SOURCE_MAX_BYTES, diag)
               ? source_decode(arena, path, bytes.chars, bytes.length, diag)
               : NULL;
}

/* JSON as we write it is left alone: straightening a quote inside a string would end the string. */
const struct source *source_read_log(struct arena *arena, const char *path, struct diag *diag)
{
    struct text bytes = text_new(arena);
    if (!read_bytes(&bytes, path, LOG_MAX_BYTES, diag))
        return NULL;
    for (char *nul = bytes.chars;
         !wide_encoding(bytes.chars, bytes.length) &&
         (nul = memchr(nul, 0, (size_t)(bytes.chars + bytes.length - nul)));)
        *nul = ' ';
    if (strncmp(bytes.chars, "{\"", 2) != 0 || !strchr(bytes.chars, '\n'))
        return source_decode(arena, path, bytes.chars, bytes.length, diag);
    const char *text = source_utf8(arena, bytes.chars);
    return arena_copy(arena, &(struct source){arena_printf(arena, "%s", path), text, strlen(text)},
                      1, sizeof(struct source));
}

unsigned source_line(const struct source *source, const char *at)
{
    unsigned line = 1;
    for (const char *c = source->text; c < at; c++)
        line += *c == '\n';
    return line;
}

uint64_t bytes_hash(const char *bytes, size_t size)
{
    uint64_t hash = 0xcbf29ce484222325;
    for (size_t i = 0; i < size; i++)
        hash = (hash ^ (unsigned char)bytes[i]) * 0x100000001b3;
    return hash;
}

uint64_t source_hash(const struct source *source)
{
    return bytes_hash(source->text, source->length);
}
