#include "arch/probe.h"

#include "core/arena.h"

#include <setjmp.h>
#include <signal.h>

static sigjmp_buf trapped;

static void on_trap(int signal_number)
{
    siglongjmp(trapped, signal_number);
}

static bool survives(void (*attempt)(unsigned argument), unsigned argument)
{
    if (sigsetjmp(trapped, true))
        return false;
    attempt(argument);
    return true;
}

bool probe_runs(void (*attempt)(unsigned argument), unsigned argument)
{
    static const int signals[] = {SIGILL, SIGSEGV, SIGBUS};
    struct sigaction before[COUNT_OF(signals)], action = {.sa_handler = on_trap};
    for (size_t i = 0; i < COUNT_OF(signals); i++)
        sigaction(signals[i], &action, &before[i]);
    bool ran = survives(attempt, argument);
    for (size_t i = 0; i < COUNT_OF(signals); i++)
        sigaction(signals[i], &before[i], NULL);
    return ran;
}
