#include "core/signs.h"

#include "core/encoding.h"

#include <ctype.h>
#include <string.h>

struct stand_in {
    const char *typed, *meant;
};

static const struct stand_in common[] = {
    {"\r\n", "\n"},    {"\r", "\n"},      {"\x1a", ""},     {"\ufeff", ""},   {"\u200b", ""},
    {"\u00ad", ""},    {"\u00a0", " "},   {"\u2009", " "},  {"\u202f", " "},  {"\u3000", " "},
    {"\u2018", "'"},   {"\u2019", "'"},   {"\u201c", "\""}, {"\u201d", "\""}, {"\u2010", "-"},
    {"\u2011", "-"},   {"\u2013", "-"},   {"\u2212", "-"},  {"\u2217", "*"},  {"\u00ac", "~"},
    {"\u2227", "/\\"}, {"\u2228", "\\/"}, {"\u223c", "~"},  {"\ufb01", "fi"}, {"\ufb02", "fl"},
};

/* In a function of C, '~' would be taken for another operator. */
static const struct stand_in logic_of_c[] = {{"\u00ac", "!"}, {"\u2227", "&&"}, {"\u2228", "||"}};

/* Of several characters. The last is a byte-order mark that was encoded twice. */
static const struct stand_in sequences[] = {
    {"\u207b\u00b9", "^-1"}, {"=\u0338", "!="},          {"\u0338=", "!="},
    {"=\u21d2", "=>"},       {"\u00ef\u00bb\u00bf", ""},
};

struct range {
    uint32_t first, last;
    const char *meant;
};

static const struct range unseen[] = {
    {0x0b, 0x0b, "\n"},      {0x0c, 0x0c, " "},      {0x85, 0x85, "\n"},
    {0x34f, 0x34f, ""},      {0x61c, 0x61c, ""},     {0x1680, 0x1680, " "},
    {0x180e, 0x180e, ""},    {0x2000, 0x200a, " "},  {0x200c, 0x200f, ""},
    {0x2028, 0x2029, "\n"},  {0x202a, 0x202e, ""},   {0x205f, 0x205f, " "},
    {0x2060, 0x2069, ""},    {0xfb00, 0xfb00, "ff"}, {0xfb03, 0xfb03, "ffi"},
    {0xfb04, 0xfb04, "ffl"}, {0xfb05, 0xfb06, "st"}, {0xfe00, 0xfe0f, ""},
};

static const struct range rarer[] = {
    {0xa6, 0xa6, "|"},           {0xab, 0xab, "\""},           {0xbb, 0xbb, "\""},
    {0xd7, 0xd7, "*"},           {0x1c0, 0x1c0, "|"},          {0x2bc, 0x2bc, "'"},
    {0x2c6, 0x2c6, "^"},         {0x2dc, 0x2dc, "~"},          {0x303, 0x303, "~"},
    {0x37e, 0x37e, ";"},         {0x2012, 0x2012, "-"},        {0x2016, 0x2016, "||"},
    {0x201a, 0x201b, "'"},       {0x201e, 0x201f, "\""},       {0x2032, 0x2032, "'"},
    {0x2033, 0x2033, "\""},      {0x2043, 0x2043, "-"},        {0x2044, 0x2044, "/"},
    {0x204e, 0x204e, "*"},       {0x207a, 0x207a, "^+"},       {0x210e, 0x210e, "h"},
    {0x2192, 0x2192, "->"},      {0x21d2, 0x21d2, "=>"},       {0x2200, 0x2200, "forall "},
    {0x2203, 0x2203, "exists "}, {0x2204, 0x2204, "~exists "}, {0x2205, 0x2205, "0"},
    {0x2215, 0x2215, "/"},       {0x2216, 0x2216, "\\"},       {0x2223, 0x2223, "|"},
    {0x2225, 0x2225, "||"},      {0x2229, 0x2229, "&"},        {0x222a, 0x222a, "|"},
    {0x2236, 0x2236, ":"},       {0x225c, 0x225d, "="},        {0x2260, 0x2260, "!="},
    {0x2264, 0x2264, "<="},      {0x2265, 0x2265, ">="},       {0x226a, 0x226a, "<<"},
    {0x226b, 0x226b, ">>"},      {0x22c0, 0x22c0, "\u2227"},   {0x22c1, 0x22c1, "\u2228"},
    {0x22c6, 0x22c6, "*"},       {0x2423, 0x2423, " "},        {0x2502, 0x2503, "|"},
    {0x2551, 0x2551, "|"},       {0x27f6, 0x27f6, "->"},       {0x27f9, 0x27f9, "=>"},
    {0x29f5, 0x29f5, "\\"},      {0x2a3e, 0x2a3e, ";"},        {0x2a7d, 0x2a7d, "<="},
    {0x2a7e, 0x2a7e, ">="},      {0xfe63, 0xfe63, "-"},        {0xffe2, 0xffe2, "\u00ac"},
};

/* Subscripts, full-width forms, and the letters and digits of formulas: each is a run of ASCII. */
static char ascii_twin(uint32_t code)
{
    static const char letters[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz";
    if (code >= 0x2080 && code <= 0x2089)
        return (char)('0' + code - 0x2080);
    if (code >= 0xff01 && code <= 0xff5e)
        return (char)('!' + code - 0xff01);
    if (code >= 0x1d400 && code <= 0x1d6a3)
        return letters[(code - 0x1d400) % (sizeof letters - 1)];
    return (char)(code >= 0x1d7ce && code <= 0x1d7ff ? '0' + (code - 0x1d7ce) % 10 : 0);
}

static bool is_ordinary(char c)
{
    return (c >= ' ' && c <= '~') || c == '\n' || c == '\t';
}

/* Both return what is meant, or NULL. The first moves past what was typed. */
static const char *accept_stand_in(const char **at, const struct stand_in *table, size_t count)
{
    for (const struct stand_in *it = table; it < table + count; it++) {
        if (**at == *it->typed && strncmp(*at, it->typed, strlen(it->typed)) == 0) {
            *at += strlen(it->typed);
            return it->meant;
        }
    }
    return NULL;
}

static const char *find_range(uint32_t code, const struct range *table, size_t count)
{
    for (const struct range *it = table; it < table + count && it->first <= code; it++)
        if (code <= it->last)
            return it->meant;
    return NULL;
}

/* How far a text has been read, in as much of C's syntax as tells its code from all else. */
struct place_in_c {
    const char *read;
    const char *closer; /* of the comment or string that is open, or NULL */
    size_t depth;       /* of braces, from one that follows a ')' and a line "C NAME" */
    bool has_header;
    char last;
};

static const char *closer_of(const char *at, bool is_in_function)
{
    if (at[0] == '/')
        return at[1] == '/' ? "\n" : at[1] == '*' ? "*/" : NULL;
    if (at[0] == '(' && at[1] == '*')
        return !is_in_function || isspace((unsigned char)at[2]) ? "*)" : NULL;
    return NULL;
}

static bool is_in_function(struct place_in_c *it, const char *end)
{
    for (const char *at; (at = it->read) < end; it->read++) {
        bool has_two = at + 1 < end;
        if (it->closer) {
            if (*at == it->closer[0] && (!it->closer[1] || (has_two && at[1] == it->closer[1]))) {
                it->read += strlen(it->closer) - 1;
                it->closer = NULL;
            }
        } else if (!it->has_header) {
            it->has_header = (!it->last || it->last == '\n') &&
                             toupper((unsigned char)*at) == 'C' && has_two &&
                             isblank((unsigned char)at[1]);
            it->last = (char)(isblank((unsigned char)*at) ? it->last : *at);
        } else if (has_two && (it->closer = closer_of(at, it->depth > 0))) {
            it->read++;
        } else if (!isspace((unsigned char)*at)) {
            it->depth += *at == '{' && (it->depth || it->last == ')');
            it->depth -= *at == '}' && it->depth;
            it->last = *at;
        }
    }
    return it->depth && !it->closer;
}

/* Some PDFs give a soft hyphen for a minus. Dropping it would change the number, so it stays. */
static bool may_be_minus(const char *at, char before)
{
    size_t length = strlen("\u00ad");
    return strncmp(at, "\u00ad", length) == 0 && isdigit((unsigned char)at[length]) &&
           strchr("=$#,([{ \t", before);
}

size_t signs_replace_common(char *text)
{
    struct place_in_c place = {.read = text};
    char *out = text;
    for (const char *in = text; *in;) {
        const char *meant = NULL, *after = in;
        if (!is_ordinary(*in) && !may_be_minus(in, (char)(out > text ? out[-1] : '\n'))) {
            meant = accept_stand_in(&after, logic_of_c, COUNT_OF(logic_of_c));
            if (meant && is_in_function(&place, out))
                in = after;
            else
                meant = accept_stand_in(&in, common, COUNT_OF(common));
        }
        if (meant)
            out = mempcpy(out, meant, strlen(meant));
        else
            *out++ = *in++;
    }
    *out = '\0';
    return (size_t)(out - text);
}

/* The length of a terminal's code for a colour, or 0. */
static size_t colour_length(const char *at)
{
    if (at[0] != '\x1b' || at[1] != '[')
        return 0;
    size_t length = 2 + strspn(at + 2, "0123456789;");
    return at[length] == 'm' || at[length] == 'K' ? length + 1 : 0;
}

/* Appends one character, or what it stands for, and returns what follows. */
static const char *append_plain(struct text *out, const char *at)
{
    const char *start = at, *meant = accept_stand_in(&at, sequences, COUNT_OF(sequences));
    if (colour_length(start))
        return start + colour_length(start);
    uint32_t code = meant ? 0 : utf8_next(&at);
    char twin[2] = {ascii_twin(code)};
    meant = meant ? meant : find_range(code, unseen, COUNT_OF(unseen));
    meant = meant ? meant : find_range(code, rarer, COUNT_OF(rarer));
    /* Elsewhere a long dash may as well have been "--". */
    if ((code == 0x2014 || code == 0x2015) && (isdigit((unsigned char)*at) || *at == '>'))
        meant = "-";
    if (meant || *twin)
        text_puts(out, meant ? meant : twin);
    else
        text_append(out, start, (size_t)(at - start));
    return at;
}

char *signs_replace_all(struct arena *arena, const char *text)
{
    struct text out = text_new(arena);
    while (*text)
        text = append_plain(&out, text);
    signs_replace_common(out.chars);
    return out.chars;
}

const struct source *source_plain(struct arena *arena, const struct source *source)
{
    const char *at = source->text;
    while (is_ordinary(*at))
        at++;
    const char *text = *at ? signs_replace_all(arena, source->text) : NULL;
    if (!text || strcmp(text, source->text) == 0)
        return NULL;
    return arena_copy(arena, &(struct source){source->path, text, strlen(text)}, 1, sizeof *source);
}

bool signs_hide_in(const char *word)
{
    while (*word)
        if (colour_length(word) || find_range(utf8_next(&word), unseen, COUNT_OF(unseen)))
            return true;
    return false;
}
