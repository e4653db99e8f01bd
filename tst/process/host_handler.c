// Preloaded into GAP, this treats SIGALRM as a host such as Sage treats it and Ctrl-C: it arms the
// interpreter, and GAP's own handler never runs.

#include <signal.h>

// Weak, since the shell that starts GAP loads this too.
extern void InterruptExecStat(void) __attribute__((weak));

static void Arm(int number)
{
    (void)number;
    InterruptExecStat();
}

__attribute__((constructor)) static void Install(void)
{
    if (InterruptExecStat)
        signal(SIGALRM, Arm);
}
