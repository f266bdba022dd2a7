#include "results/skim.h"

#include "core/text.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

enum {
    MAX_DEPTH = 64,
    MAX_NUMBER_LENGTH = 40,
    HIGH_SURROGATE = 0xd800,
    LOW_SURROGATE = 0xdc00,
    REPLACEMENT = 0xfffd
};

static const char escapes[] = "\"\\/bfnrt", escaped[] = "\"\\/\b\f\n\r\t";

static bool sees(const struct skimmer *it, const char *any_of)
{
    return it->at < it->end && *it->at && strchr(any_of, *it->at);
}

static void pass_blanks(struct skimmer *it)
{
    while (it->at < it->end && (*it->at == ' ' || *it->at == '\t' || *it->at == '\r'))
        it->at++;
}

static bool take(struct skimmer *it, char sign)
{
    pass_blanks(it);
    bool is_there = it->at < it->end && *it->at == sign;
    it->at += is_there;
    return is_there;
}

static bool take_word(struct skimmer *it, const char *word)
{
    size_t length = strlen(word);
    bool is_there = (size_t)(it->end - it->at) >= length && memcmp(it->at, word, length) == 0;
    it->at += is_there ? length : 0;
    return is_there;
}

static bool take_digits(struct skimmer *it)
{
    const char *start = it->at;
    while (it->at < it->end && *it->at >= '0' && *it->at <= '9')
        it->at++;
    return it->at > start;
}

/* number = [ "-" ] ( "0" | digits ) [ "." digits ] [ ( "e" | "E" ) [ "+" | "-" ] digits ] */
static bool take_number(struct skimmer *it)
{
    take_word(it, "-");
    if ((!take_word(it, "0") && !take_digits(it)) || (take_word(it, ".") && !take_digits(it)))
        return false;
    if (!sees(it, "eE"))
        return true;
    it->at++;
    it->at += sees(it, "+-");
    return take_digits(it);
}

/* escape = "\" ( one of `escapes` | "u" hex hex hex hex ); the backslash has been taken */
static bool take_escape(struct skimmer *it)
{
    bool is_code = take_word(it, "u");
    for (int i = 0; i < (is_code ? 4 : 1); i++, it->at++)
        if (!sees(it, is_code ? "0123456789abcdefABCDEF" : escapes))
            return false;
    return true;
}

static bool take_string(struct skimmer *it)
{
    if (!take(it, '"'))
        return false;
    while (it->at < it->end) {
        unsigned char next = (unsigned char)*it->at++;
        if (next == '"')
            return true;
        if (next < ' ' || (next == '\\' && !take_escape(it)))
            return false;
    }
    return false;
}

/*
 * value = string | number | "true" | "false" | "null" | "[" [ value { "," value } ] "]"
 *       | "{" [ string ":" value { "," string ":" value } ] "}"
 */
static bool take_value(struct skimmer *it, unsigned depth)
{
    bool is_object = take(it, '{');
    if (!is_object && !take(it, '['))
        return sees(it, "\"") ? take_string(it)
                              : take_word(it, "true") || take_word(it, "false") ||
                                    take_word(it, "null") || take_number(it);
    char close = is_object ? '}' : ']';
    if (take(it, close))
        return true;
    do {
        if (depth == MAX_DEPTH || (is_object && !(take_string(it) && take(it, ':'))) ||
            !take_value(it, depth + 1))
            return false;
    } while (take(it, ','));
    return take(it, close);
}

bool skim_is_whole(struct span line)
{
    struct skimmer it = {line.start, .end = line.start + line.length};
    return sees(&it, "{") && take_value(&it, 0) && it.at == it.end;
}

struct skimmer skim_into(struct span value)
{
    bool has_parts = value.length >= 2 && (value.start[0] == '{' || value.start[0] == '[');
    return has_parts ? (struct skimmer){value.start + 1, .end = value.start + value.length - 1}
                     : (struct skimmer){0};
}

static struct span next_value(struct skimmer *it)
{
    pass_blanks(it);
    const char *start = it->at;
    if (!take_value(it, 0))
        start = it->at = it->end;
    return (struct span){start, (int)(it->at - start)};
}

bool skim_next(struct skimmer *it)
{
    if (it->at == it->end)
        return false;
    it->key = (struct span){"", 0};
    it->value = next_value(it);
    if (it->value.length >= 2 && take(it, ':')) {
        it->key = (struct span){it->value.start + 1, it->value.length - 2};
        it->value = next_value(it);
    }
    take(it, ',');
    return it->value.length > 0;
}

struct span skim_member(struct span object, const char *key)
{
    for (struct skimmer it = skim_into(object); skim_next(&it);)
        if (span_is(it.key, key) && !span_is(it.value, "null"))
            return it.value;
    return (struct span){"", 0};
}

static unsigned code_at(const char *digits)
{
    return (unsigned)strtoul((char[]){digits[0], digits[1], digits[2], digits[3], 0}, NULL, 16);
}

/* Appends the character of "\uXXXX", or of two such, as UTF-8. Returns where it ends. */
static const char *append_code(struct text *out, const char *at)
{
    unsigned code = code_at(at + 2);
    at += 6;
    if ((code & ~0x3ffU) == HIGH_SURROGATE && at[0] == '\\' && at[1] == 'u' &&
        (code_at(at + 2) & ~0x3ffU) == LOW_SURROGATE) {
        code = 0x10000 + ((code & 0x3ff) << 10 | (code_at(at + 2) & 0x3ff));
        at += 6;
    }
    code = code == 0 || (code & ~0x7ffU) == HIGH_SURROGATE ? REPLACEMENT : code;
    static const unsigned leads[] = {0, 0xc0, 0xe0, 0xf0};
    unsigned more = code < 0x80 ? 0 : code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
    text_append(out, &(char){(char)(leads[more] | code >> 6 * more)}, 1);
    while (more-- > 0)
        text_append(out, &(char){(char)(0x80 | (code >> 6 * more & 0x3f))}, 1);
    return at;
}

const char *skim_unquote(struct arena *arena, struct span value)
{
    if (value.length < 2 || value.start[0] != '"')
        return NULL;
    const char *at = value.start + 1, *end = value.start + value.length - 1;
    if (!memchr(at, '\\', (size_t)(end - at)))
        return arena_string(arena, at, (size_t)(end - at));
    struct text out = text_new(arena);
    while (at < end) {
        if (at[0] != '\\') {
            text_append(&out, at++, 1);
        } else if (at[1] == 'u') {
            at = append_code(&out, at);
        } else {
            text_append(&out, &escaped[strcspn(escapes, (char[]){at[1], 0})], 1);
            at += 2;
        }
    }
    return out.chars;
}

const char *skim_string(struct arena *arena, struct span object, const char *key)
{
    return skim_unquote(arena, skim_member(object, key));
}

bool skim_is(struct span object, const char *key, const char *word)
{
    struct span value = skim_member(object, key);
    return value.length >= 2 && value.start[0] == '"' &&
           span_is((struct span){value.start + 1, value.length - 2}, word);
}

bool skim_flag(struct span object, const char *key)
{
    return span_is(skim_member(object, key), "true");
}

/* A number inside an object is always followed by something that ends it. */
static const char *number_of(struct span object, const char *key)
{
    struct span value = skim_member(object, key);
    return value.length > 0 && value.length <= MAX_NUMBER_LENGTH &&
                   isdigit((unsigned char)value.start[0])
               ? value.start
               : "0";
}

double skim_real(struct span object, const char *key)
{
    return strtod(number_of(object, key), NULL);
}

uint64_t skim_count(struct span object, const char *key)
{
    return strtoull(number_of(object, key), NULL, 10);
}
