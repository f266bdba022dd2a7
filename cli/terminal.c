#include "cli/terminal.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static bool has_told_of_loss;

static void on_interrupt(int signal_number)
{
    (void)signal_number;
    interrupted = 1;
}

/* The handler stays, since `timeout` and others signal both the process and its group. */
void catch_interrupts(void)
{
    struct sigaction action = {.sa_handler = on_interrupt, .sa_flags = SA_RESTART};
    sigaction(SIGINT, &action, NULL);
    sigaction(SIGTERM, &action, NULL);
    if (signal(SIGHUP, SIG_IGN) != SIG_IGN) /* as under nohup */
        sigaction(SIGHUP, &action, NULL);
}

/* Unlike SIG_IGN, a handler is not handed on to the programs that we start. */
static void let_write_fail(int signal_number)
{
    (void)signal_number;
}

static void tell_of_loss(const char *cause)
{
    if (!has_told_of_loss)
        fprintf(stderr, "ordeal: error: cannot write to standard output: %s\n", cause);
    has_told_of_loss = true;
}

/* For what did not go through print_results, such as help. */
static void check_output(int code, void *unused)
{
    (void)unused;
    if (fflush(stdout) != 0)
        tell_of_loss(strerror(errno));
    else if (ferror(stdout))
        tell_of_loss("some of it was lost");
    enum exit_code earned = worse_exit_code((enum exit_code)code, EXIT_BAD_INPUT);
    if (has_told_of_loss && (int)earned != code)
        _exit((int)earned);
}

void reset_inheritance(void)
{
    struct sigaction action = {.sa_handler = let_write_fail, .sa_flags = SA_RESTART};
    sigaction(SIGPIPE, &action, NULL);
    sigaction(SIGXFSZ, &action, NULL);
    on_exit(check_output, NULL);
    signal(SIGCHLD, SIG_DFL);
    int file;
    while ((file = open("/dev/null", O_RDONLY)) >= 0 && file <= STDERR_FILENO)
        continue;
    if (file >= 0)
        close(file);
}

bool is_interactive(FILE *stream)
{
    const char *terminal = getenv("TERM");
    return isatty(fileno(stream)) && !(terminal && strcmp(terminal, "dumb") == 0);
}

bool wants_colour(FILE *stream)
{
    const char *refusal = getenv("NO_COLOR");
    return is_interactive(stream) && !(refusal && refusal[0]);
}

enum exit_code print_diag(const struct diag *diag)
{
    bool input = diag->kind == DIAG_INPUT;
    fputs(diag->file[0] ? diag->file : "ordeal", stderr);
    if (diag->line)
        fprintf(stderr, ":%u:%u", diag->line, diag->column);
    fprintf(stderr, ": %s: %s\n", input ? "error" : "undecided", diag->message);
    if (diag->excerpt[0])
        fprintf(stderr, "  %s\n  %*s^\n", diag->excerpt, (int)diag->caret, "");
    return input ? EXIT_BAD_INPUT : EXIT_UNDECIDED;
}

void print_warning(const struct diag *diag)
{
    if (diag->kind == DIAG_NONE)
        return;
    struct arena arena = {0};
    fprintf(stderr, "ordeal: warning: %s\n", diag_string(&arena, diag));
    arena_release(&arena);
}

bool print_results(const struct text *text)
{
    if (fwrite(text->chars, 1, text->length, stdout) == text->length && fflush(stdout) == 0)
        return true;
    tell_of_loss(strerror(errno));
    return false;
}

enum exit_code worse_exit_code(enum exit_code a, enum exit_code b)
{
    return a == EXIT_DONE || (b != EXIT_DONE && b < a) ? b : a;
}
