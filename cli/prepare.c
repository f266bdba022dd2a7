#include "cli/prepare.h"

#include "cli/terminal.h"
#include "core/condition.h"
#include "generator/control.h"
#include "generator/repair.h"

/* Whether the model forbids all that the test looks for. */
static bool calls_for_control(struct subject subject)
{
    return repair_reach(subject.test, subject.permitted) == REACH_FORBIDDEN &&
           test_has_condition(subject.test);
}

static struct subject subject_of(struct arena *arena, struct models *models,
                                 struct build_item *item)
{
    const struct model *model = models_for(models, item->test->dialect->arch, &item->fault);
    return (struct subject){item->test, models_check(models, arena, model, item->test), item->code,
                            item->index};
}

/* Returns the test to be built, or NULL. */
static const struct test *make_control(struct arena *arena, const struct options *options,
                                       struct trial *trial)
{
    if (!calls_for_control(trial->own))
        return NULL;
    if (trial->compiler.command && !options->settings.skips_control) {
        trial->why_no_control = "only tests in assembly get one";
        return NULL;
    }
    const struct control *control =
        options->settings.skips_control ? NULL : control_make(arena, trial->own.test);
    if (!control) {
        trial->why_no_control = options->settings.skips_control
                                    ? NO_CONTROL_ASKED
                                    : "it has no fence or dependency that can be removed";
        return NULL;
    }
    trial->changes = control->changes;
    trial->change_count = control->change_count;
    return control->test;
}

void prepare_trials(struct arena *arena, const struct options *options, struct models *models,
                    struct build *build, struct build_item *items, size_t count,
                    struct trial *trials)
{
    struct build_item *controls = arena_alloc(arena, count, sizeof *controls);
    build_tests(build, items, count);
    for (size_t i = 0; i < count && !interrupted; i++) {
        if (!build_item_is_sound(&items[i]))
            continue;
        trials[i] = (struct trial){.own = subject_of(arena, models, &items[i])};
        if (items[i].test->dialect->arch->printer)
            trials[i].compiler = build->compiler->label;
        controls[i].test = make_control(arena, options, &trials[i]);
    }
    build_tests(build, controls, count);
    for (size_t i = 0; i < count && !interrupted; i++) {
        if (build_item_is_sound(&controls[i]))
            trials[i].control = subject_of(arena, models, &controls[i]);
        else if (controls[i].test)
            trials[i].why_no_control =
                arena_printf(arena, "it cannot be assembled: %s", controls[i].fault.message);
    }
}
