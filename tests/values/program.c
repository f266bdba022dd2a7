/* Expands an ISA's templates into a test. templates.h has their syntax. */
#include "tests/values/templates.h"

#include "core/value.h"

#include <assert.h>
#include <ctype.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

enum {
    LENGTH = 8 /* in templates; more would often pass the model's limit on paths */
};

/* Their registers follow the data registers. */
static const char letters[] = "pqstc";

enum {
    ARRAY_POINTER = DATA_REGISTERS,
    FREE_POINTER,
    CELL_POINTER,
    LABEL_POINTER,
    CHECKSUM,
    FIRST_BYSTANDER, /* these only have to keep their values */
    MOST_REGISTERS = 32
};

struct program {
    struct arena *arena;
    const struct isa *isa;
    struct random *random;
    unsigned registers[MOST_REGISTERS], register_count;
    unsigned element_size, labels;
    bool may_call;

    /* Of the template at hand. */
    unsigned size, first_register;
    struct rule *remembered;
    size_t remembered_count;
};

static void expand(struct program *program, struct text *out, const char *at, const char *end);

static uint64_t edgy_number(struct random *random)
{
    uint64_t near = random_below(random, 3) - (uint64_t)1;
    switch (random_below(random, 8)) {
    case 0:
    case 1:
        return near;
    case 2:
    case 3:
        return ((uint64_t)1 << ((8U << random_below(random, 4)) - 1)) + near;
    case 4:
        return (((uint64_t)1 << random_below(random, 34)) + near) * (near | 1);
    default:
        return random_next(random);
    }
}

static bool write_register(struct program *program, struct text *out, const char *name)
{
    if (name[1] && !isdigit((unsigned char)name[1]))
        return false;
    const char *fixed = strchr(letters, *name);
    if (!fixed && !strchr("rbwx", *name))
        return false;
    unsigned size = *name == 'r' ? program->size : *name == 'b' ? 1 : *name == 'w' ? 4 : 8;
    unsigned place = fixed     ? DATA_REGISTERS + (unsigned)(fixed - letters)
                     : name[1] ? (program->first_register + (unsigned)name[1]) % DATA_REGISTERS
                               : random_below(program->random, DATA_REGISTERS);
    program->isa->name_register(out, program->random, program->registers[place], size);
    return true;
}

static bool draw_number(struct program *program, const char *name, int64_t *number)
{
    struct random *random = program->random;
    unsigned size = program->size;
    char *rest;
    long low = strtol(name, &rest, 10);
    if (rest > name)
        *number = low + random_below(random, (unsigned)(strtol(rest + 2, NULL, 10) - low + 1));
    else if (strcmp(name, "k") == 0)
        *number = (int64_t)edgy_number(random);
    else if (strcmp(name, "i") == 0)
        *number = (int64_t)sign_extend(edgy_number(random), size < 4 ? size : 4);
    else if (strcmp(name, "o") == 0)
        *number = (int64_t)size * random_below(random, ARRAY_BYTES / size - 1);
    else if (strcmp(name, "oo") == 0)
        *number = (int64_t)size * 2 * random_below(random, ARRAY_BYTES / size / 2);
    else if (strcmp(name, "n") == 0)
        *number = random_below(random, 8 * size);
    else
        return false;
    return true;
}

static void write_fresh(struct program *program, struct text *out, const char *name)
{
    int64_t number;
    if (draw_number(program, name, &number)) {
        text_printf(out, "%" PRId64, number);
    } else if (strcmp(name, "L") == 0) {
        text_printf(out, "L%u", program->labels++);
    } else {
        const struct rule *rule = program->isa->rules;
        while (rule->name && strcmp(rule->name, name) != 0)
            rule++;
        assert(rule->name);
        expand(program, out, rule->text, strchr(rule->text, 0));
    }
}

static const char *recall(struct program *program, const char *name)
{
    for (size_t i = 0; i < program->remembered_count; i++)
        if (strcmp(program->remembered[i].name, name) == 0)
            return program->remembered[i].text;
    struct text text = text_new(program->arena);
    write_fresh(program, &text, arena_printf(program->arena, "%.*s", (int)strlen(name) - 1, name));
    *ARENA_APPEND(program->arena, program->remembered, program->remembered_count) =
        (struct rule){name, text.chars};
    return text.chars;
}

static void write_field(struct program *program, struct text *out, const char *name)
{
    if (strstr(name, "..") || !isdigit((unsigned char)name[strlen(name) - 1])) {
        if (!write_register(program, out, name))
            write_fresh(program, out, name);
    } else if (*name == '-') {
        const char *number = recall(program, name + 1);
        text_printf(out, "%s%s", *number == '-' ? "" : "-", number + (*number == '-'));
    } else if (!write_register(program, out, name)) {
        text_puts(out, recall(program, name));
    }
}

/* The '|' or '}' that ends the alternative at `at`. */
static const char *end_of_alternative(const char *at)
{
    for (unsigned depth = 0; depth || (*at != '|' && *at != '}'); at++) {
        assert(*at);
        depth += *at == '{';
        depth -= *at == '}';
    }
    return at;
}

/* After the '{'; returns the '}'. */
static const char *write_choice(struct program *program, struct text *out, const char *at)
{
    bool by_size = *at == '@';
    at += by_size;
    unsigned count = 1;
    const char *close = end_of_alternative(at);
    for (; *close == '|'; count++)
        close = end_of_alternative(close + 1);
    unsigned pick =
        by_size ? (unsigned)__builtin_ctz(program->size) : random_below(program->random, count);
    while (pick--)
        at = end_of_alternative(at) + 1;
    expand(program, out, at, end_of_alternative(at));
    return close;
}

static void expand(struct program *program, struct text *out, const char *at, const char *end)
{
    for (; at < end; at++) {
        if (*at == '{') {
            at = write_choice(program, out, at + 1);
        } else if (*at == '<') {
            int length = (int)strcspn(++at, ">");
            write_field(program, out, arena_printf(program->arena, "%.*s", length, at));
            at += length;
        } else {
            text_append(out, at, 1);
            text_puts(out, *at == ';' ? "\n" : "");
        }
    }
}

static void write_template(struct program *program, struct text *out, const char *text,
                           unsigned size)
{
    program->size = size;
    program->first_register = random_below(program->random, DATA_REGISTERS);
    program->remembered = NULL;
    program->remembered_count = 0;
    text_puts(out, " ");
    expand(program, out, text, strchr(text, 0));
    text_puts(out, ";\n");
}

static void write_any_template(struct program *program, struct text *out)
{
    const struct isa *isa = program->isa;
    const struct pattern *it;
    do
        it = &isa->templates[random_below(program->random, (unsigned)isa->template_count)];
    while (((it->traits & CALLS) && !program->may_call) ||
           ((it->traits & BORROWS) && program->register_count > FIRST_BYSTANDER) ||
           (!isa->mixes_sizes && !(it->traits & program->element_size)));
    unsigned size = isa->mixes_sizes ? 0 : program->element_size;
    while (!(it->traits & size))
        size = 1U << random_below(program->random, 4);
    write_template(program, out, it->text, size);
}

static void draw_registers(struct program *program)
{
    uint64_t taken = 0;
    program->may_call = true;
    program->register_count =
        FIRST_BYSTANDER + (random_percent(program->random, 10) ? program->isa->bystanders : 0);
    for (unsigned i = 0; i < program->register_count; i++) {
        unsigned reg;
        do
            reg = program->isa->draw_register(program->random, i < DATA_REGISTERS);
        while (taken >> reg & 1);
        taken |= (uint64_t)1 << reg;
        program->registers[i] = reg;
        program->may_call &= reg != program->isa->link;
    }
}

static void write_place(struct program *program, struct text *out, unsigned reg)
{
    text_puts(out, "0:");
    program->isa->name_register(out, program->random, reg, 0);
}

static void write_initial_state(struct program *program, struct text *out)
{
    static const char *const cells[] = {"m", "0", "P0:last"};
    struct random *random = program->random;
    bool has_labels = program->isa->has_label_values;
    const char *addresses[] = {"m", "cell", "cell", has_labels ? "P0:last" : "0"};
    unsigned size = program->element_size;
    text_printf(out, "{\n uint%u_t m[%u]={", 8 * size, ARRAY_BYTES / size);
    for (unsigned at = 0; at < ARRAY_BYTES; at += size)
        text_printf(out, "%s0x%" PRIx64, at ? "," : "", zero_extend(edgy_number(random), size));
    text_printf(out, "};\n uint64_t cell=%s;\n", cells[random_below(random, 2U + has_labels)]);
    for (unsigned i = 0; i < program->register_count; i++) {
        text_puts(out, " uint64_t ");
        write_place(program, out, program->registers[i]);
        if (i < DATA_REGISTERS || i >= CHECKSUM)
            text_printf(out, "=0x%" PRIx64 ";\n", edgy_number(random));
        else
            text_printf(out, "=%s;\n", addresses[i - DATA_REGISTERS]);
    }
    text_puts(out, "}\n");
}

static void write_locations(struct program *program, struct text *out)
{
    text_puts(out, "locations [m; cell");
    for (unsigned i = 0; i < program->register_count; i++) {
        text_puts(out, "; ");
        write_place(program, out, program->registers[i]);
    }
    if (program->may_call && program->isa->link != NO_LINK) {
        text_puts(out, "; ");
        write_place(program, out, program->isa->link);
    }
    text_puts(out, "]\n");
}

const char *random_program(struct arena *arena, const struct isa *isa, struct random *random,
                           const char *name)
{
    struct program program = {arena, isa, .random = random};
    struct text out = text_new(arena);
    program.element_size = isa->mixes_sizes ? 8 : 1U << random_below(random, 4);
    draw_registers(&program);
    text_printf(&out, "%s %s\n", isa->header, name);
    write_initial_state(&program, &out);
    text_puts(&out, " P0;\n");
    for (unsigned i = 0; i < LENGTH; i++) {
        write_any_template(&program, &out);
        if (random_percent(random, 40))
            write_template(&program, &out, "<probe>", 8);
        write_template(&program, &out, "<fold>", 8);
    }
    if (program.may_call && random_percent(random, 30))
        write_template(&program, &out, "<ending>", 8);
    text_puts(&out, " last: ;\n");
    write_locations(&program, &out);
    return out.chars;
}
