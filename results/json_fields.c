#include "results/json_fields.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

static void put_key(struct text *out, const char *key)
{
    if (out->length && !strchr("{[\n", out->chars[out->length - 1]))
        text_puts(out, ",");
    if (!key)
        return;
    text_puts(out, "\"");
    text_puts(out, key);
    text_puts(out, "\":");
}

void put_line_start(struct text *out, const char *type)
{
    put_open(out, NULL, '{');
    put_string(out, "type", type);
}

void put_line_end(struct text *out)
{
    text_puts(out, "}\n");
}

void put_open(struct text *out, const char *key, char bracket)
{
    put_key(out, key);
    text_append(out, &bracket, 1);
}

void put_close(struct text *out, char bracket)
{
    text_append(out, &bracket, 1);
}

static void put_escape(struct text *out, char c)
{
    static const char meant[] = "\"\\\b\f\n\r\t", written[] = "\"\\bfnrt";
    const char *known = strchr(meant, c);
    if (known)
        text_printf(out, "\\%c", written[known - meant]);
    else
        text_printf(out, "\\u%04X", (unsigned)c);
}

/* JSON must be UTF-8, which a file's name need not be. */
void put_string(struct text *out, const char *key, const char *string)
{
    if (!string) {
        put_null(out, key);
        return;
    }
    put_open(out, key, '"');
    for (const char *at = source_utf8(out->arena, string); *at;) {
        size_t plain = 0;
        while ((unsigned char)at[plain] >= ' ' && at[plain] != '"' && at[plain] != '\\')
            plain++;
        text_append(out, at, plain);
        at += plain;
        if (*at)
            put_escape(out, *at++);
    }
    put_close(out, '"');
}

void put_count(struct text *out, const char *key, uint64_t count)
{
    put_key(out, key);
    text_number(out, count);
}

/* It always has a point or an exponent, for readers that tell reals from integers. JSON has
 * no NaN. */
void put_real(struct text *out, const char *key, double number)
{
    char digits[32];
    if (!isfinite(number)) {
        put_null(out, key);
        return;
    }
    snprintf(digits, sizeof digits, "%.6g", number);
    put_key(out, key);
    text_printf(out, "%s%s", digits, strpbrk(digits, ".e") ? "" : ".0");
}

void put_flag(struct text *out, const char *key, bool flag)
{
    put_key(out, key);
    text_puts(out, flag ? "true" : "false");
}

void put_null(struct text *out, const char *key)
{
    put_key(out, key);
    text_puts(out, "null");
}

void put_count_if(struct text *out, const char *key, bool known, uint64_t count)
{
    if (known)
        put_count(out, key, count);
    else
        put_null(out, key);
}

void put_positive(struct text *out, const char *key, double number)
{
    if (number > 0)
        put_real(out, key, number);
    else
        put_null(out, key);
}

void put_chosen(struct text *out, const char *key, unsigned mask, const char *const *names,
                size_t count)
{
    put_open(out, key, '[');
    for (size_t i = 0; i < count; i++)
        if (mask >> i & 1)
            put_string(out, NULL, names[i]);
    put_close(out, ']');
}

void put_cpus(struct text *out, const char *key, const struct cpu *cpus, size_t count)
{
    put_open(out, key, '[');
    for (size_t i = 0; i < count; i++)
        put_count(out, NULL, cpus[i].number);
    put_close(out, ']');
}

void put_workers(struct text *out, const struct cpu *cpus, size_t count)
{
    put_cpus(out, "cpus", cpus, count);
    put_open(out, "numa_nodes", '[');
    for (size_t i = 0; i < count; i++)
        put_count_if(out, NULL, cpus[i].numa_node >= 0, (uint64_t)cpus[i].numa_node);
    put_close(out, ']');
}
