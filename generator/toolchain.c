#include "generator/toolchain.h"

#include <string.h>

static const char *const roles[TOOL_KINDS] = {"assembler", "linker", "compiler", "emulator"};

struct toolchain toolchain_for(struct arena *arena, const struct arch *arch, const char *prefix)
{
    static const char *const names[] = {"as", "ld", "gcc"};
    static const char *const packages[] = {"binutils", "binutils", "gcc"};
    const struct tool_names *debian = &arch->tools;
    const char *usual = arena_printf(arena, "%s-", debian->triplet);
    bool is_plain = prefix ? !prefix[0] : arch == arch_host();
    bool is_cross = !is_plain && (!prefix || strcmp(prefix, usual) == 0);
    struct toolchain toolchain = {arch, .tools[TOOL_EMULATOR] = {debian->emulator, "qemu-user"}};
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        toolchain.tools[i].name = arena_printf(arena, "%s%s",
                                               is_cross ? usual
                                               : prefix ? prefix
                                                        : "",
                                               names[i]);
        toolchain.tools[i].package =
            is_plain   ? packages[i]
            : is_cross ? arena_printf(arena, "%s-%s", packages[i], debian->packaged)
                       : NULL;
    }
    toolchain.library_package = is_plain ? "libc6-dev"
                                : is_cross
                                    ? arena_printf(arena, "libc6-dev-%s-cross", debian->debian)
                                    : NULL;
    return toolchain;
}

struct tool toolchain_tool(struct arena *arena, const struct toolchain *toolchain,
                           enum tool_kind kind, const char *const *arguments)
{
    const char **all = NULL;
    size_t count = 0;
    *ARENA_APPEND(arena, all, count) = toolchain->tools[kind].name;
    for (const char *const *flag = toolchain->arch->tools.assembler_flags;
         kind == TOOL_ASSEMBLER && *flag; flag++)
        *ARENA_APPEND(arena, all, count) = *flag;
    while ((*ARENA_APPEND(arena, all, count) = *arguments))
        arguments++;
    return (struct tool){roles[kind], toolchain->tools[kind].package, all};
}

static bool all_are_there(struct arena *arena, const struct toolchain *toolchain,
                          enum tool_kind last, struct diag *diag)
{
    struct text packages = text_new(arena);
    enum tool_kind first = TOOL_KINDS;
    for (enum tool_kind kind = 0; kind <= last; kind++) {
        const char *package = toolchain->tools[kind].package;
        if (tool_is_there(arena, toolchain->tools[kind].name))
            continue;
        first = kind < first ? kind : first;
        if (package && !strstr(packages.chars, package))
            text_printf(&packages, " %s", package);
        if (package && kind == TOOL_COMPILER)
            text_printf(&packages, " %s", toolchain->library_package);
    }
    if (first == TOOL_KINDS)
        return true;
    diag_set(diag, DIAG_UNDECIDED, "the %s '%s' is not on PATH%s%s%s", roles[first],
             toolchain->tools[first].name, packages.length ? ": install the package" : "",
             packages.length && strchr(packages.chars + 1, ' ') ? "s" : "", packages.chars);
    return false;
}

bool toolchain_check(struct arena *arena, struct toolchain *toolchain, enum tool_kind last,
                     struct diag *diag)
{
    const char **versions[TOOL_KINDS] = {&toolchain->versions.assembler,
                                         &toolchain->versions.linker, &toolchain->versions.compiler,
                                         &toolchain->versions.emulator};
    if (!all_are_there(arena, toolchain, last, diag))
        return false;
    for (enum tool_kind kind = 0; kind <= last; kind++) {
        const char *output;
        struct tool tool = toolchain_tool(arena, toolchain, kind, ARGUMENTS("--version"));
        if (tool_run(arena, tool, &output, diag) == TOOL_REFUSED)
            diag_set(diag, DIAG_UNDECIDED, "the %s '%s' does not work for %s: --version fails",
                     tool.role, tool.arguments[0], toolchain->arch->name);
        *versions[kind] = arena_string(arena, output, strcspn(output, "\n"));
    }
    return diag->kind == DIAG_NONE;
}
