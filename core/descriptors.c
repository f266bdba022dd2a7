#include "core/descriptors.h"

#include <dirent.h>
#include <errno.h>
#include <limits.h>
#include <stdlib.h>
#include <sys/syscall.h>
#include <unistd.h>

bool descriptor_write(int file, const void *bytes, size_t size)
{
    for (size_t done = 0; done < size;) {
        ssize_t written = write(file, (const char *)bytes + done, size - done);
        if (written < 0 && errno != EINTR)
            return false;
        done += written > 0 ? (size_t)written : 0;
    }
    return true;
}

/* Linux has had the call since 5.9. */
static bool close_around(int kept)
{
#ifdef SYS_close_range
    return (kept == 0 || syscall(SYS_close_range, 0L, kept - 1L, 0L) == 0) &&
           syscall(SYS_close_range, kept + 1L, (long)UINT_MAX, 0L) == 0;
#else
    (void)kept;
    return false;
#endif
}

static void close_other(int file, int kept, bool (*is_spared)(int file))
{
    if (file != kept && !(is_spared && is_spared(file)))
        close(file);
}

static bool close_listed(int kept, bool (*is_spared)(int file))
{
    DIR *list = opendir("/proc/self/fd");
    if (!list)
        return false;
    for (const struct dirent *entry; (entry = readdir(list));) {
        int file = (int)strtol(entry->d_name, NULL, 10);
        if (entry->d_name[0] != '.' && file != dirfd(list))
            close_other(file, kept, is_spared);
    }
    closedir(list);
    return true;
}

void descriptors_keep_only(int kept, bool (*is_spared)(int file))
{
    if ((!is_spared && close_around(kept)) || close_listed(kept, is_spared))
        return;
    for (int file = (int)sysconf(_SC_OPEN_MAX); file-- > 0;)
        close_other(file, kept, is_spared);
}
