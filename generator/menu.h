/* Which of an ISA's remedies may be used, and what each costs. docs/fence.md has the syntax. */
#ifndef ORDEAL_GENERATOR_MENU_H
#define ORDEAL_GENERATOR_MENU_H

#include "arch/arch.h"
#include "arch/strengthen.h"

enum {
    MAX_REMEDIES = 32
};

/* Its arrays are in the order of the ISA's remedies. */
struct menu {
    const struct strengthener *strengthener;
    double costs[MAX_REMEDIES];
    bool is_offered[MAX_REMEDIES];
    bool is_estimated[MAX_REMEDIES]; /* its cost is still the table's */
};

extern const char *const remedy_kind_names[REMEDY_KIND_COUNT];

/* The ISA's usual remedies, at the costs of its table. */
struct menu menu_of(const struct arch *arch);

/* Both pass over the names of other ISAs' remedies, so that one list can serve for all. */
bool menu_restrict(struct menu *menu, const char *names, struct diag *diag);
bool menu_read_costs(struct menu *menu, const struct source *source, struct diag *diag);

/* NULL if the ISA has none of that name. */
const struct remedy *menu_find(const struct menu *menu, const char *name);

static inline size_t menu_index(const struct menu *menu, const struct remedy *remedy)
{
    return (size_t)(remedy - menu->strengthener->remedies);
}

static inline double menu_cost(const struct menu *menu, const struct remedy *remedy)
{
    return menu->costs[menu_index(menu, remedy)];
}

#endif
