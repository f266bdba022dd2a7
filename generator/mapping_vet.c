/* Checks a row of a mapping by giving its instructions to the ISA's own reader. */
#include "arch/coder.h"
#include "core/litmus.h"
#include "generator/mapping.h"

#include <ctype.h>
#include <string.h>

enum name {
    NAME_ADDRESS,
    NAME_RESULT,
    NAME_VALUE,
    NAME_EXPECTED,
    NAME_TMP,
    NAME_TMP2,
    NAME_STATUS,
    NAME_COUNT
};

enum {
    ADDRESS = 1 << NAME_ADDRESS,
    RESULT = 1 << NAME_RESULT,
    VALUE = 1 << NAME_VALUE,
    EXPECTED = 1 << NAME_EXPECTED,
    SPARES = 1 << NAME_TMP | 1 << NAME_TMP2 | 1 << NAME_STATUS,
    LINES_BEFORE = 2, /* the pieces, in the test that is made of them */
    WORD_BYTES = 4
};

static const char *const names[NAME_COUNT] = {"address", "result", "value", "expected",
                                              "tmp",     "tmp2",   "status"};

struct vetting {
    struct arena *arena;
    const struct mapping_row *row;
    enum operation operation;
    struct diag *diag;
    struct binding bindings[NAME_COUNT];
};

static unsigned needed_names(enum operation operation)
{
    static const unsigned others[] = {[OPERATION_LOAD] = ADDRESS | RESULT,
                                      [OPERATION_STORE] = ADDRESS | VALUE,
                                      [OPERATION_LOCK] = ADDRESS,
                                      [OPERATION_TRYLOCK] = ADDRESS | RESULT,
                                      [OPERATION_UNLOCK] = ADDRESS};
    if (operation < OPERATION_EXCHANGE || operation > OPERATION_COMPARE_EXCHANGE)
        return others[operation];
    return ADDRESS | RESULT | VALUE | (operation == OPERATION_COMPARE_EXCHANGE ? EXPECTED : 0U);
}

static const char *start_of(const struct mapping_row *row)
{
    return row->code.count ? row->code.pieces[0].start : row->left.start;
}

/* Also notes the registers that it names. */
static bool has_right_names(const struct vetting *it, register_set *reserved)
{
    const struct mapping_row *row = it->row;
    const struct source *source = row->mapping->source;
    unsigned needed = needed_names(it->operation), reg, size;
    unsigned allowed = needed | SPARES | (it->operation >= OPERATION_LOCK ? RESULT | VALUE : 0U);
    for (const struct span *piece = row->code.pieces; piece < row->code.pieces + row->code.count;
         piece++) {
        for (const char *at = piece->start; at < piece->start + piece->length;) {
            struct span word =
                template_name(template_word(&at, piece->start + piece->length), &size);
            if (row->mapping->dialect->find_register(word, &reg, &size))
                *reserved |= register_bit(reg);
            for (unsigned name = 0; name < NAME_COUNT; name++)
                if (span_is(word, names[name]) &&
                    (!(allowed >> name & 1) || piece_is_label(*piece)))
                    return diag_at(it->diag, DIAG_INPUT, source, word.start,
                                   piece_is_label(*piece) ? "a label of '%s' cannot be named '%s'"
                                                          : "'%s' has no operand '%s'",
                                   operation_name(it->operation), names[name]);
        }
    }
    return true;
}

static bool has_needed_names(const struct vetting *it)
{
    const struct mapping_row *row = it->row;
    for (unsigned name = 0; name < NAME_COUNT; name++)
        if ((needed_names(it->operation) >> name & 1) &&
            !template_mentions(&row->code, names[name]))
            return diag_at(it->diag, DIAG_INPUT, row->mapping->source, start_of(row),
                           "the instructions for '%s' must use the operand '%s'",
                           operation_name(it->operation), names[name]);
    return true;
}

/* Gives the names registers that are not in `avoided`, and returns those. */
static register_set bind(struct vetting *it, register_set avoided)
{
    const struct dialect *dialect = it->row->mapping->dialect;
    const char *at = dialect->arch->coder->registers, *end;
    register_set taken = 0;
    for (unsigned name = 0, size; name < NAME_COUNT; name++) {
        struct binding *binding = &it->bindings[name];
        *binding = (struct binding){names[name], .reg = MAX_REGISTERS,
                                    .size = name == NAME_ADDRESS  ? sizeof(uint64_t)
                                            : name == NAME_STATUS ? WORD_BYTES
                                                                  : 0};
        if (!template_mentions(&it->row->code, names[name]))
            continue;
        do {
            end = strchr(at, ' ');
            if (end)
                dialect->find_register((struct span){at, (int)(end - at)}, &binding->reg, &size);
            at = end ? end + 1 : at;
        } while (end && (avoided & register_bit(binding->reg)));
        binding->reg = binding->reg == MAX_REGISTERS ? it->bindings[0].reg : binding->reg;
        taken |= register_bit(binding->reg);
    }
    return taken;
}

static const char *piece_at(const struct vetting *it, unsigned line)
{
    const struct template *code = &it->row->code;
    return line > LINES_BEFORE && line - LINES_BEFORE <= code->count
               ? code->pieces[line - LINES_BEFORE - 1].start
               : start_of(it->row);
}

static const struct test *read_program(struct arena *arena, const char *program, struct diag *fault)
{
    const char *text = arena_printf(arena, "%sexists (true)\n", program);
    const struct source *source = source_decode(arena, "row", text, strlen(text), fault);
    return source ? litmus_read(arena, source, arch_dialects, fault) : NULL;
}

/* The word at the fault, if all that is wrong there is that no label has that name; or NULL. */
static const char *missing_label(const struct vetting *it, const char *program,
                                 const struct diag *fault)
{
    struct arena *arena = it->arena;
    const char *at = fault->excerpt + fault->caret;
    const char *word = span_copy(arena, template_word(&at, strchr(fault->excerpt, '\0')));
    struct diag again = {0};
    read_program(arena, arena_printf(arena, "%s%s:;\n", program, word), &again);
    bool is_past = again.kind == DIAG_NONE ||
                   (again.line > fault->line && again.line <= LINES_BEFORE + it->row->code.count);
    return is_past ? word : NULL;
}

static const struct test *read_as_test(const struct vetting *it)
{
    const struct mapping_row *row = it->row;
    const struct dialect *dialect = row->mapping->dialect;
    struct filling filling = {it->arena,  dialect,    it->bindings,
                              NAME_COUNT, WORD_BYTES, .label_tag = "L"};
    if (operation_is_fetch(it->operation))
        filling.op = dialect->arch->coder->operators[it->operation - OPERATION_FETCH_ADD];
    struct text out = text_new(it->arena);
    text_printf(&out, "%s row\n{ } P0;\n", dialect->name);
    for (size_t i = 0; i < row->code.count; i++) {
        const char *line = template_fill(&row->code, i, &filling);
        if (strchr(line, '|')) {
            diag_at(it->diag, DIAG_INPUT, row->mapping->source,
                    strchr(row->code.pieces[i].start, '|'),
                    "a row has one '|'; a ';' goes between its instructions");
            return NULL;
        }
        text_printf(&out, "%s;\n", line);
    }
    struct diag fault = {0};
    const struct test *test = read_program(it->arena, out.chars, &fault);
    if (test)
        return test;
    /* The reader's own message would speak of a thread. */
    const char *label = missing_label(it, out.chars, &fault);
    diag_at(it->diag, DIAG_INPUT, row->mapping->source, piece_at(it, fault.line),
            label ? "this row has no label '%s'" : "%s", label ? label : fault.message);
    return NULL;
}

static bool vet_instruction(const struct vetting *it, const struct test *test,
                            const struct instruction *instruction, register_set *touched)
{
    const struct source *source = it->row->mapping->source;
    const char *at = piece_at(it, source_line(test->source, instruction->text.start));
    if (instruction->unmodelled)
        return diag_at(it->diag, DIAG_INPUT, source, at,
                       instruction->unknown_mnemonic ? "unknown instruction '%.*s'"
                                                     : "no model covers this form of '%.*s'",
                       instruction->mnemonic.length, instruction->mnemonic.start);
    const struct thread *thread = test->threads;
    if (instruction->jumps_indirectly ||
        (instruction->jumps && !thread->labels[instruction->label].name[0]))
        return diag_at(it->diag, DIAG_INPUT, source, at, "a row may jump only to its own labels");
    for (const struct uop *uop = instruction->uops;
         uop < instruction->uops + instruction->uop_count; uop++) {
        register_set written = uop_has_result(uop) ? register_bit(uop->result) : 0;
        *touched |= written | operand_bit(uop->a) | operand_bit(uop->b) | operand_bit(uop->c);
        for (unsigned name = NAME_ADDRESS; name <= NAME_EXPECTED; name += NAME_EXPECTED)
            if (written & register_bit(it->bindings[name].reg))
                return diag_at(it->diag, DIAG_INPUT, source, at,
                               "this overwrites '%s': copy it to 'result' or 'tmp' first",
                               names[name]);
    }
    return true;
}

/* An ISA's reader takes a name that it does not know for a location's. The stack's has an '@'. */
static bool names_no_location(const struct vetting *it, const struct test *test)
{
    for (size_t i = 0; i < test->location_count; i++) {
        const char *name = test->locations[i].name, *at = strstr(start_of(it->row), name);
        if (!strchr(name, '@'))
            return diag_at(it->diag, DIAG_INPUT, it->row->mapping->source,
                           at ? at : start_of(it->row),
                           "unknown operand '%s': a row has address, result, value, expected, tmp, "
                           "tmp2 and status",
                           name);
    }
    return true;
}

static const struct test *try_registers(struct vetting *it, register_set *avoided,
                                        register_set *touched)
{
    *avoided |= bind(it, *avoided);
    const struct test *test = read_as_test(it);
    for (size_t i = 0; test && i < test->threads->instruction_count; i++)
        if (!vet_instruction(it, test, &test->threads->instructions[i], touched))
            return NULL;
    return test && names_no_location(it, test) ? test : NULL;
}

/* A register that it touches under two choices for its names is its own, even if it is implicit. */
const struct test *mapping_vet_row(struct arena *arena, const struct mapping_row *row,
                                   enum operation operation, register_set *reserved,
                                   struct diag *diag)
{
    struct vetting it = {arena, row, operation, .diag = diag};
    register_set avoided = 0, first = 0, second = 0;
    if (!has_right_names(&it, &avoided))
        return NULL;
    *reserved |= avoided;
    const struct test *test = try_registers(&it, &avoided, &first);
    if (!test || !has_needed_names(&it) || !try_registers(&it, &avoided, &second))
        return NULL;
    *reserved |= first & second;
    return test;
}
