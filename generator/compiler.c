#include "generator/compiler.h"

#include "generator/guardian.h"
#include "generator/save.h"

#include <elf.h>
#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <unistd.h>

#define DEFAULT_FLAG "-O2"
#define BLANKS " \t"

/* Returns where the word ends; or NULL if it is left open. */
static const char *read_word(const char *at, struct text *word)
{
    char quote = '\0';
    for (; *at && (quote || !strchr(BLANKS, *at)); at++) {
        bool escapes = *at == '\\' && quote != '\'' && (!quote || strchr("\"\\$`", at[1]));
        if (escapes && !*++at)
            return NULL;
        if (!escapes && *at == quote)
            quote = '\0';
        else if (!escapes && !quote && (*at == '\'' || *at == '"'))
            quote = *at;
        else
            text_append(word, at, 1);
    }
    return quote ? NULL : at;
}

/* NULL if it is faulty. */
static const char *const *split(struct arena *arena, const char *command)
{
    const char **words = NULL;
    size_t count = 0;
    for (const char *at = command; *(at += strspn(at, BLANKS));) {
        struct text word = text_new(arena);
        at = read_word(at, &word);
        if (!at)
            return NULL;
        *ARENA_APPEND(arena, words, count) = word.chars;
    }
    *ARENA_APPEND(arena, words, count) = NULL;
    return words[0] ? words : NULL;
}

static const char *const *join(struct arena *arena, const char *const *first,
                               const char *const *second)
{
    const char **all = NULL;
    size_t count = 0;
    for (; *first; first++)
        *ARENA_APPEND(arena, all, count) = *first;
    while ((*ARENA_APPEND(arena, all, count) = *second))
        second++;
    return all;
}

struct tool compiler_tool(struct arena *arena, const struct compiler *compiler,
                          const char *const *arguments)
{
    return (struct tool){"compiler", NULL, join(arena, compiler->words, arguments)};
}

/* From the first "error", if any; the name of the file before it means nothing to the user. */
static const char *first_error(struct arena *arena, const char *output)
{
    const char *error = strstr(output, "error: ");
    const char *line = error ? error + strlen("error: ") : output + strspn(output, "\n");
    return *line ? arena_string(arena, line, strcspn(line, "\n")) : "it gave no message";
}

static bool write_source(const char *path, const struct text *source, struct diag *diag)
{
    struct diag fault = {0};
    return text_save(source, path, 0600, &fault) ||
           diag_set(diag, DIAG_UNDECIDED, "the compiler's source in %s: %s", temporary_root(),
                    fault.message);
}

static enum tool_status run_in(const char *folder, const struct compiler *compiler,
                               const struct text *source, const char *stage, struct text *product,
                               const char **complaint, struct diag *diag)
{
    struct arena *arena = source->arena;
    const char *input = arena_printf(arena, "%s/%s", folder, compiler->printer->file_name);
    const char *output = arena_printf(arena, "%s/tests.%c", folder, stage[1] == 'S' ? 's' : 'o');
    if (!write_source(input, source, diag))
        return TOOL_BROKEN;
    const char *const *arguments =
        join(arena, compiler->printer->flags, ARGUMENTS("-w", "-fPIC", stage, input, "-o", output));
    enum tool_status status =
        tool_run(arena, compiler_tool(arena, compiler, arguments), complaint, diag);
    int file = status == TOOL_SUCCEEDED ? open(output, O_RDONLY | O_CLOEXEC) : -1;
    *complaint = status == TOOL_SUCCEEDED ? "it wrote no output" : first_error(arena, *complaint);
    if (file < 0)
        return status == TOOL_BROKEN ? TOOL_BROKEN : TOOL_REFUSED;
    memory_file_read(file, product);
    close(file);
    return TOOL_SUCCEEDED;
}

/* Unlike other tools it gets real files, since a wrapper may go by their names, or close ours. */
enum tool_status compiler_run(const struct compiler *compiler, const struct text *source,
                              const char *stage, struct text *product, const char **complaint,
                              struct diag *diag)
{
    const char *folder = temporary_folder(source->arena);
    *product = text_new(source->arena);
    if (!folder) {
        diag_set(diag, DIAG_UNDECIDED, "cannot make a folder for the compiler in %s: %s",
                 temporary_root(), strerror(errno));
        return TOOL_BROKEN;
    }
    enum tool_status status = run_in(folder, compiler, source, stage, product, complaint, diag);
    temporary_remove(folder);
    return status;
}

/* All our ISAs are 64-bit and little-endian. */
static const struct arch *arch_of(const struct text *object)
{
    Elf64_Ehdr header = {0};
    memcpy(&header, object->chars, object->length < sizeof header ? 0 : sizeof header);
    if (memcmp(header.e_ident, ELFMAG, SELFMAG) != 0 || header.e_ident[EI_CLASS] != ELFCLASS64 ||
        header.e_ident[EI_DATA] != ELFDATA2LSB || header.e_type != ET_REL)
        return NULL;
    const struct arch *const *arch = arch_all;
    while (*arch && (*arch)->elf_machine != header.e_machine)
        arch++;
    return *arch;
}

static bool try_out(struct compiler *compiler, struct arena *arena, struct diag *diag)
{
    const char *command = compiler->label.command, *output;
    struct listing empty = compiler->printer->start(arena);
    struct text object;
    enum tool_status status = compiler_run(compiler, &empty.text, "-c", &object, &output, diag);
    if (status == TOOL_REFUSED)
        diag_set(diag, DIAG_UNDECIDED, "the compiler '%.150s' does not work: %s", command, output);
    if (status != TOOL_SUCCEEDED)
        return false;
    compiler->arch = arch_of(&object);
    if (!compiler->arch)
        return diag_set(diag, DIAG_INPUT,
                        "the compiler '%.150s' makes no ELF object for an ISA that Ordeal knows",
                        command);
    status = tool_run(arena, compiler_tool(arena, compiler, ARGUMENTS("--version")), &output, diag);
    if (status == TOOL_SUCCEEDED && *output)
        compiler->label.version = arena_string(arena, output, strcspn(output, "\n"));
    return status != TOOL_BROKEN;
}

bool compiler_open(struct compiler *compiler, struct arena *arena, const char *command,
                   const struct toolchain *toolchain, const struct printer *printer,
                   struct diag *diag)
{
    const char *gcc = toolchain->tools[TOOL_COMPILER].name;
    const char *package = command ? NULL : toolchain->tools[TOOL_COMPILER].package;
    *compiler = (struct compiler){
        .label = {command ? command : arena_printf(arena, "%s " DEFAULT_FLAG, gcc),
                  .is_default = !command},
        .words = command ? split(arena, command)
                         : toolchain_tool(arena, toolchain, TOOL_COMPILER, ARGUMENTS(DEFAULT_FLAG))
                               .arguments,
        .printer = printer};
    if (!compiler->words)
        return diag_set(diag, DIAG_INPUT, "--compiler ends inside a quote or after a backslash: %s",
                        command);
    const char *name = compiler->words[0];
    if (!tool_is_there(arena, name))
        return diag_set(diag, DIAG_UNDECIDED, "the compiler '%.200s' is not %s%s%s", name,
                        strchr(name, '/') ? "a program" : "on PATH",
                        package ? ": install the package " : "", package ? package : "");
    return try_out(compiler, arena, diag);
}
