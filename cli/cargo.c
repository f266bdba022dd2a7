#include "cli/cargo.h"

void wire_manifest(struct wire *wire, struct manifest *manifest)
{
    wire_string(wire, &manifest->tools.assembler);
    wire_string(wire, &manifest->tools.linker);
    wire_string(wire, &manifest->tools.compiler);
    wire_settings(wire, &manifest->settings);
    WIRE(wire, manifest->has_seed);
    WIRE(wire, manifest->budget);
    WIRE(wire, manifest->timeout);
}

void wire_cargo_test(struct wire *wire, struct cargo_test *test)
{
    wire_string(wire, &test->source.path);
    wire_string(wire, &test->source.text);
    WIRE(wire, test->source.length);
    wire_string(wire, &test->name);
    WIRE(wire, test->is_judged);
    if (test->is_judged)
        wire_permitted(wire, &test->permitted);
}
