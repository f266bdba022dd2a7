#include "harness/machine.h"

#include "arch/arch.h"
#include "arch/host.h"
#include "harness/confine.h"
#include "harness/timer.h"

#include <glob.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <sys/utsname.h>

#ifdef HAVE_NUMA
#include <numa.h>
#endif
#ifdef HAVE_PAPI
#include <papi.h>
#endif

static const char *text_of(struct arena *arena, const char *path)
{
    struct diag unreadable = {0};
    const struct source *source = source_read(arena, path, &unreadable);
    return source ? source->text : "";
}

/* The value in the first line "KEY<blanks>: VALUE", or NULL. */
static const char *field_of(struct arena *arena, const char *text, const char *key)
{
    for (const char *line = text; line; line = strchr(line, '\n')) {
        line += *line == '\n';
        if (strncmp(line, key, strlen(key)) != 0)
            continue;
        const char *colon = line + strlen(key) + strspn(line + strlen(key), " \t");
        if (*colon == ':') {
            colon += 1 + strspn(colon + 1, " \t");
            return arena_string(arena, colon, strcspn(colon, "\n"));
        }
    }
    return NULL;
}

/* The first key's value, with its name unless it is a name itself; then the others'. */
static const char *cpu_name(struct arena *arena, const char *cpuinfo)
{
    static const char *const keys[] = {HOST_CPU_KEYS};
    struct text name = text_new(arena);
    for (size_t i = 0; i < COUNT_OF(keys); i++) {
        const char *value = field_of(arena, cpuinfo, keys[i]);
        bool is_bare = i == 0 && value && strncmp(value, "0x", 2) != 0;
        if (value)
            text_printf(&name, "%s%s%s%s", name.length ? ", " : "", is_bare ? "" : keys[i],
                        is_bare ? "" : " ", value);
    }
    return name.length ? name.chars : "unknown";
}

/* QEMU's user mode makes up this file, with 0 for the size of the process. No kernel says that. */
static bool is_under_qemu_user(struct arena *arena)
{
    enum {
        FIELDS_FROM_NAME_TO_SIZE = 21
    };
    const char *at = strrchr(text_of(arena, "/proc/self/stat"), ')');
    for (unsigned i = 0; at && i < FIELDS_FROM_NAME_TO_SIZE; i++)
        at = strchr(at + 1, ' ');
    return at && strncmp(at, " 0 ", 3) == 0;
}

const char *machine_emulator(struct arena *arena)
{
    return is_under_qemu_user(arena) || host_is_emulated() ? QEMU_NAME : NULL;
}

static void describe_libraries(struct arena *arena, struct machine *machine)
{
    (void)arena;
    (void)machine;
#ifdef HAVE_NUMA
    machine->libraries[LIBRARY_NUMA] = arena_printf(arena, "API %d%s", LIBNUMA_API_VERSION,
                                                    numa_available() < 0 ? ", without NUMA" : "");
#endif
#ifdef HAVE_PAPI
    machine->libraries[LIBRARY_PAPI] =
        arena_printf(arena, "%d.%d.%d", PAPI_VERSION_MAJOR(PAPI_VERSION),
                     PAPI_VERSION_MINOR(PAPI_VERSION), PAPI_VERSION_REVISION(PAPI_VERSION));
#endif
}

/* The address of the first network card that has one of its own, not one drawn at each boot. */
static const char *card_address(struct arena *arena)
{
    glob_t cards = {0};
    const char *address = "";
    glob("/sys/class/net/*/device", 0, NULL, &cards);
    for (size_t i = 0; i < cards.gl_pathc && !address[0]; i++) {
        const char *card = cards.gl_pathv[i];
        int length = (int)(strrchr(card, '/') - card);
        if (text_of(arena, arena_printf(arena, "%.*s/addr_assign_type", length, card))[0] == '0')
            address = text_of(arena, arena_printf(arena, "%.*s/address", length, card));
    }
    globfree(&cards);
    return address;
}

/*
 * Boards that boot one image share their name and machine-id, so what the hardware says of itself
 * goes in too. Only the hash leaves the machine.
 */
static void identify(struct arena *arena, struct machine *machine, const char *host_name)
{
    const char *chosen = getenv("ORDEAL_MACHINE");
    struct text marks = text_new(arena);
    machine->name = arena_printf(arena, "%s", chosen && chosen[0] ? chosen : host_name);
    text_printf(&marks, "ordeal\n%s\n", machine->name);
    if (!chosen || !chosen[0]) {
        const struct source *serial =
            source_read_log(arena, "/proc/device-tree/serial-number", &(struct diag){0});
        text_printf(&marks, "%s%s%s", text_of(arena, "/etc/machine-id"), card_address(arena),
                    serial ? serial->text : "");
    }
    machine->id = arena_printf(arena, "%016" PRIx64, bytes_hash(marks.chars, marks.length));
}

bool machine_flushes(const struct machine *machine)
{
    return (machine->extensions & HOST_FLUSH_NEEDS) == HOST_FLUSH_NEEDS;
}

/* Under an emulator, /proc/cpuinfo is made up or is the host's, so it names no CPU of ours. */
struct machine machine_describe(struct arena *arena)
{
    const char *emulator = machine_emulator(arena);
    const char *cpuinfo = emulator ? "" : text_of(arena, "/proc/cpuinfo");
    struct utsname system = {0};
    uname(&system);
    struct machine machine = {
        .arch = arch_host()->name,
        .cpu = emulator ? emulator : cpu_name(arena, cpuinfo),
        .microcode = field_of(arena, cpuinfo, "microcode"),
        .kernel = arena_printf(arena, "%s %s", system.sysname, system.release),
        .emulator = emulator,
        .unconfined = confine_obstacle(arena),
        .timer = HOST_TIMER,
        .extension_names = arch_host()->extensions,
        .extension_count = arch_host()->extension_count,
        .extensions = host_extensions(),
    };
    machine.flush = machine_flushes(&machine) ? HOST_FLUSH : "displacement";
    identify(arena, &machine, system.nodename);
    timer_measure(&machine, host_ticks);
    describe_libraries(arena, &machine);
    return machine;
}
