#include "arch/phrasebook.h"

#include <string.h>

void script_say(struct script *script, const char *format, ...)
{
    struct text line = text_new(script->arena);
    va_list arguments;
    va_start(arguments, format);
    text_vprintf(&line, format, arguments);
    va_end(arguments);
    *ARENA_APPEND(script->arena, script->lines, script->line_count) = line.chars;
}

const char *script_name(const struct script *script, unsigned reg, unsigned size)
{
    return script->book->register_name(script->arena, reg % script->book->register_count, size);
}

unsigned script_fresh(struct script *script)
{
    return script->register_count++;
}

unsigned script_scratch(struct script *script, enum scratch use)
{
    if (!script->scratch[use])
        script->scratch[use] = script_fresh(script) + 1;
    return script->scratch[use] - 1;
}

static unsigned add_preset(struct script *script, const char *location, uint64_t number)
{
    struct preset preset = {script_fresh(script), location, number};
    *ARENA_APPEND(script->arena, script->presets, script->preset_count) = preset;
    return preset.reg;
}

unsigned script_address(struct script *script, const char *location)
{
    for (size_t i = 0; i < script->preset_count; i++)
        if (script->presets[i].location && strcmp(script->presets[i].location, location) == 0)
            return script->presets[i].reg;
    return add_preset(script, location, 0);
}

unsigned script_number(struct script *script, uint64_t number)
{
    return add_preset(script, NULL, number);
}

const char *script_label(struct script *script, const char *stem)
{
    return arena_printf(script->arena, "%s%02u", stem, (*script->label_count)++);
}

bool access_depends(const struct access *access, unsigned kind)
{
    return access->dependency && access->dependency->kind == kind;
}

bool access_is_atomic(const struct access *access)
{
    return access->update || access->read_mark->is_atomic || access->write_mark->is_atomic;
}

unsigned access_code(const struct access *access)
{
    return access->read_mark->code | access->write_mark->code;
}
