#include "harness/machine.h"

#include "arch/arch.h"
#include "arch/host.h"

#include <string.h>
#include <sys/utsname.h>

/* The value in the first line "KEY<blanks>: VALUE", or NULL. */
static const char *field_of(struct arena *arena, const char *text, const char *key)
{
    for (const char *line = text; line; line = strchr(line, '\n')) {
        line += *line == '\n';
        if (strncmp(line, key, strlen(key)) == 0) {
            line += strlen(key) + strspn(line + strlen(key), " \t:");
            return arena_string(arena, line, strcspn(line, "\n"));
        }
    }
    return NULL;
}

struct machine machine_describe(struct arena *arena)
{
    struct diag unreadable = {0};
    const struct source *cpuinfo = source_read(arena, "/proc/cpuinfo", &unreadable);
    const char *text = cpuinfo ? cpuinfo->text : "";
    const char *name = field_of(arena, text, "model name");
    struct utsname system = {0};
    uname(&system);
    return (struct machine){
        .arch = arch_host()->name,
        .cpu = name ? name : "unknown",
        .microcode = field_of(arena, text, "microcode"),
        .kernel = arena_printf(arena, "%s %s", system.sysname, system.release),
        .timer = HOST_TIMER,
        .emulated = host_is_emulated(),
    };
}
