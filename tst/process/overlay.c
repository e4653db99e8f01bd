// Preloaded into GAP: a file under the folder $OVERLAY stands in for the system's file of that
// name. So a test can show the engine a control group without the right to make one.

#define _GNU_SOURCE
#include <fcntl.h>
#include <limits.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

int open64(const char *path, int flags, ...)
{
    va_list more;
    va_start(more, flags);
    int mode = flags & O_CREAT ? va_arg(more, int) : 0;
    va_end(more);

    char substitute[PATH_MAX];
    snprintf(substitute, sizeof substitute, "%s%s", getenv("OVERLAY"), path);
    return openat(AT_FDCWD, access(substitute, F_OK) == 0 ? substitute : path, flags, mode);
}
