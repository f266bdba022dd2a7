/*
 * A seccomp filter that lists what the runner and the C library need once the threads are pinned
 * and their counters open. Reading and writing are on the list, since no descriptor is left that
 * leads anywhere. Nothing on it opens a file for writing, starts a process or makes code.
 */
#include "harness/confine.h"

#include "arch/arch.h"
#include "core/descriptors.h"

#include <errno.h>
#include <fcntl.h>
#include <linux/audit.h>
#include <linux/filter.h>
#include <linux/perf_event.h>
#include <linux/seccomp.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <unistd.h>

/* Linked in with any sanitiser, which must be able to report and to read its symbols. */
extern void sanitiser_mark(void) __asm__("__sanitizer_set_report_path") __attribute__((weak));

enum {
    MAX_STEPS = 256,
    ORDINARY_ADVICE = 31,  /* higher numbers poison memory, or take it offline */
    IOCTL_FAMILY = 0xff00, /* on all four ISAs */
    OPENS_TO_CHANGE = O_ACCMODE | O_CREAT | O_TRUNC
};

/* The most frequent first, for kernels that walk the list at each call. */
static const uint32_t free_calls[] = {
    /* threads and time */
    SYS_sched_yield, SYS_futex, SYS_clock_gettime, SYS_gettimeofday, SYS_clock_nanosleep,
    SYS_nanosleep, SYS_restart_syscall, SYS_exit, SYS_exit_group, SYS_rt_sigprocmask,
    SYS_rt_sigreturn, SYS_sigaltstack,
    /* memory */
    SYS_munmap, SYS_mremap, SYS_brk,
    /* the report, counters, and the streams that `bench` copies */
    SYS_read, SYS_pread64, SYS_write, SYS_pwrite64, SYS_lseek, SYS_close, SYS_fstat, SYS_newfstatat,
    SYS_statx,
    /* facts about itself */
    SYS_getrusage, SYS_times, SYS_getcpu, SYS_getpid, SYS_gettid, SYS_sched_getaffinity,
    SYS_sysinfo, SYS_getrandom};

static const uint32_t reading_calls[] = {SYS_getdents64, SYS_readlinkat, SYS_faccessat};

/* What a sanitiser needs to write its log. It makes the calls itself, in their oldest form. */
static const uint32_t sanitiser_calls[] = {
#ifdef SYS_open
    SYS_open,  SYS_mkdir, SYS_stat,    SYS_readlink,     SYS_pipe,
#endif
    SYS_pipe2, SYS_dup,   SYS_mkdirat, SYS_rt_sigaction, SYS_fcntl, SYS_prlimit64};

struct filter {
    struct sock_filter steps[MAX_STEPS];
    unsigned short count;
};

/* A call whose answer depends on some bits of one argument's lower half. */
struct rule {
    uint32_t call, argument, mask, value;
    uint32_t if_equal, otherwise;
};

static void add(struct filter *filter, unsigned short code, uint32_t operand)
{
    filter->steps[filter->count++] = (struct sock_filter){code, 0, 0, operand};
}

static void add_load(struct filter *filter, size_t offset)
{
    add(filter, BPF_LD | BPF_W | BPF_ABS, (uint32_t)offset);
}

/* The next so many steps are taken only if the value that was loaded is this one. */
static void add_if(struct filter *filter, uint32_t value, unsigned char steps)
{
    filter->steps[filter->count++] = (struct sock_filter){BPF_JMP | BPF_JEQ, 0, steps, value};
}

static void add_calls(struct filter *filter, const uint32_t *calls, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        add_if(filter, calls[i], 1);
        add(filter, BPF_RET, SECCOMP_RET_ALLOW);
    }
}

static void add_rule(struct filter *filter, const struct rule *rule)
{
    add_if(filter, rule->call, 5);
    add_load(filter, offsetof(struct seccomp_data, args) + rule->argument * sizeof(uint64_t));
    add(filter, BPF_ALU | BPF_AND, rule->mask);
    add_if(filter, rule->value, 1);
    add(filter, BPF_RET, rule->if_equal);
    add(filter, BPF_RET, rule->otherwise);
}

/* Three calls merely fail: malloc and stdio try them at times of their own, and do without. */
static void add_rules(struct filter *filter, bool may_read)
{
    const uint32_t allow = SECCOMP_RET_ALLOW, forbid = SECCOMP_RET_TRAP, fail = SECCOMP_RET_ERRNO;
    const struct rule rules[] = {
        {SYS_mprotect, 2, PROT_EXEC, 0, allow, forbid},
        {SYS_mmap, 2, PROT_EXEC, 0, allow, forbid},
        {SYS_move_pages, 0, UINT32_MAX, 0, allow, forbid},
        {SYS_tgkill, 0, UINT32_MAX, (uint32_t)getpid(), allow, forbid}, /* for abort */
        {SYS_madvise, 2, ~(uint32_t)ORDINARY_ADVICE, 0, allow, fail | EINVAL},
        {SYS_ioctl, 1, IOCTL_FAMILY, PERF_EVENT_IOC_ENABLE & IOCTL_FAMILY, allow, fail | ENOTTY},
        {SYS_openat, 2, OPENS_TO_CHANGE, O_RDONLY, may_read ? allow : fail | EACCES, forbid}};
    for (size_t i = 0; i < COUNT_OF(rules); i++)
        add_rule(filter, &rules[i]);
}

/* Its log is opened with O_TRUNC. Any other call goes on to the later rules. */
static void add_sanitisers_needs(struct filter *filter)
{
    add_calls(filter, sanitiser_calls, COUNT_OF(sanitiser_calls));
    add_if(filter, SYS_openat, 5);
    add_load(filter, offsetof(struct seccomp_data, args[2]));
    add(filter, BPF_ALU | BPF_AND, O_TRUNC);
    add_if(filter, O_TRUNC, 1);
    add(filter, BPF_RET, SECCOMP_RET_ALLOW);
    add_load(filter, offsetof(struct seccomp_data, nr));
}

/*
 * Another ABI of the same kernel, such as i386's, gives the numbers other meanings. x32 passes for
 * x86-64, but its numbers have a high bit set, so none of them is on the list.
 */
static void write_filter(struct filter *filter, bool may_read)
{
    uint32_t abi = arch_host()->elf_machine | __AUDIT_ARCH_64BIT | __AUDIT_ARCH_LE;
    add_load(filter, offsetof(struct seccomp_data, arch));
    add_if(filter, abi, 1);
    add(filter, BPF_JMP | BPF_JA, 1);
    add(filter, BPF_RET, SECCOMP_RET_TRAP);
    add_load(filter, offsetof(struct seccomp_data, nr));
    if (sanitiser_mark)
        add_sanitisers_needs(filter);
    add_rules(filter, may_read);
    add_calls(filter, free_calls, COUNT_OF(free_calls));
    add_calls(filter, reading_calls, may_read ? COUNT_OF(reading_calls) : 0);
    add(filter, BPF_RET, SECCOMP_RET_TRAP);
}

/*
 * Without SPEC_ALLOW many kernels would keep a filtered process's loads from passing its stores,
 * which is among the things that we measure. One that lacks the flag lacks that mitigation too.
 */
static long install(const struct sock_fprog *program)
{
    unsigned long flags = SECCOMP_FILTER_FLAG_TSYNC, mode = SECCOMP_SET_MODE_FILTER;
    long result = syscall(SYS_seccomp, mode, flags | SECCOMP_FILTER_FLAG_SPEC_ALLOW, program);
    return result < 0 && errno == EINVAL ? syscall(SYS_seccomp, mode, flags, program) : result;
}

/* A kernel that takes filters gets as far as finding that there is none. */
static bool takes_filters(void)
{
    return install(NULL) < 0 && errno == EFAULT;
}

const char *confine_obstacle(struct arena *arena)
{
    if (takes_filters())
        return NULL;
    return errno == ENOSYS || errno == EINVAL
               ? "this kernel or emulator has no seccomp filters"
               : arena_printf(arena, "seccomp is refused here (%s)", strerror(errno));
}

static bool is_for_sanitiser(int file)
{
    return sanitiser_mark && file == STDERR_FILENO;
}

static bool is_for_reading(int file)
{
    struct stat status;
    return is_for_sanitiser(file) ||
           (file > STDERR_FILENO && (fcntl(file, F_GETFL) & O_ACCMODE) == O_RDONLY &&
            fstat(file, &status) == 0 && !S_ISFIFO(status.st_mode));
}

void confine_descriptors(int kept, bool may_read)
{
    descriptors_keep_only(kept, may_read         ? is_for_reading
                                : sanitiser_mark ? is_for_sanitiser
                                                 : NULL);
}

bool confine_calls(bool may_read, struct diag *diag)
{
    if (!takes_filters())
        return true;
    struct filter filter = {.count = 0};
    write_filter(&filter, may_read || sanitiser_mark);
    return (prctl(PR_SET_NO_NEW_PRIVS, 1L, 0L, 0L, 0L) == 0 &&
            install(&(struct sock_fprog){filter.count, filter.steps}) == 0) ||
           diag_set(diag, DIAG_UNDECIDED, "cannot confine the test with seccomp: %s",
                    strerror(errno));
}
