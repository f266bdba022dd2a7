/* An instruction that has no semantics still runs: its words go out as they came, but for names. */
#include "arch/risc_emitter.h"

#include <ctype.h>
#include <string.h>

struct word {
    struct span text;
    unsigned reg, size; /* RISC_NO_REGISTER if it is none */
};

static bool is_word_character(char c)
{
    return isalnum((unsigned char)c) || strchr("_.%", c);
}

/* register = NAME | [ "W" | "X" ] "%" NAME */
static void look_up(const struct risc_emitter *emitter, struct word *word)
{
    struct span name = word->text;
    const char *mark = memchr(name.start, '%', (size_t)name.length);
    if (mark)
        name = (struct span){mark + 1, (int)(name.start + name.length - mark - 1)};
    for (unsigned i = 0; mark && i < emitter->thread->symbol_count; i++) {
        if (span_is(name, emitter->thread->symbols[i] + 1)) {
            word->reg = FIRST_SYMBOLIC_REGISTER + i;
            word->size = tolower((unsigned char)*word->text.start) == 'w' ? 4 : 8;
            return;
        }
    }
    if (!emitter->test->dialect->find_register(name, &word->reg, &word->size))
        word->reg = RISC_NO_REGISTER;
}

static struct scanner operands_of(const struct risc_emitter *emitter, size_t index,
                                  struct diag *ignored)
{
    const struct instruction *instruction = &emitter->thread->instructions[index];
    struct scanner scan = scan_start(emitter->test->source, ignored);
    scan.at = instruction->mnemonic.start + instruction->mnemonic.length;
    scan.end = instruction->text.start + instruction->text.length;
    return scan;
}

/* A word, or one sign. */
static struct word next_word(const struct risc_emitter *emitter, struct scanner *scan)
{
    const char *start = scan_here(scan);
    while (scan->at < scan->end && is_word_character(*scan->at))
        scan->at++;
    scan->at += scan->at == start;
    struct word word = {{start, (int)(scan->at - start)}, RISC_NO_REGISTER, 0};
    look_up(emitter, &word);
    return word;
}

register_set risc_registers_named(const struct risc_emitter *emitter, size_t index)
{
    struct diag ignored = {0};
    register_set named = 0;
    for (struct scanner scan = operands_of(emitter, index, &ignored); !scan_done(&scan);)
        named |= register_bit(next_word(emitter, &scan).reg);
    return named;
}

static void write_word(const struct risc_emitter *emitter, struct text *out, struct word word)
{
    const struct thread *thread = emitter->thread;
    if (word.reg != RISC_NO_REGISTER) {
        emitter->isa->name_register(out, risc_renamed(emitter, word.reg), word.size);
        return;
    }
    for (size_t i = 0; i < thread->label_count; i++) {
        if (span_is(word.text, thread->labels[i].name)) {
            text_puts(out, risc_label_at(emitter, thread->labels[i].target));
            return;
        }
    }
    for (int i = 0; i < word.text.length; i++)
        text_printf(out, "%c", tolower((unsigned char)word.text.start[i]));
}

void risc_emit_unknown(struct risc_emitter *emitter, size_t index)
{
    struct diag ignored = {0};
    struct text operands = text_new(emitter->out->text.arena);
    for (struct scanner scan = operands_of(emitter, index, &ignored);;) {
        const char *before = scan.at;
        if (scan_done(&scan))
            break;
        text_puts(&operands, scan.at > before ? " " : "");
        write_word(emitter, &operands, next_word(emitter, &scan));
    }
    risc_put_test(emitter, index, "%s%s", risc_mnemonic_of(emitter, index), operands.chars);
}
