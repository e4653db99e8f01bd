// Signals in a program that embeds GAP.
//
// Its handler may leave by siglongjmp, as Sage's did before August 2025. The engine's threads would
// then work on in a stack that is gone. So an operation notes the signal, stops, frees what it held,
// and only then runs the handler. Blocking the signal would send it to another of the host's threads.

#include "glue.h"

static const int             Signals[HOST_SIGNALS] = {SIGINT, SIGALRM};
static bool                  isEmbedded;
static volatile sig_atomic_t isNoted[HOST_SIGNALS];

static bool HasHandler(const struct sigaction *action)
{
    return action->sa_handler != SIG_DFL && action->sa_handler != SIG_IGN;
}

// GAP on its own has no handler for SIGALRM, and pays for no system call below.
void FindHost(void)
{
    struct sigaction action;
    isEmbedded = IsUsingLibGap() || (sigaction(SIGALRM, NULL, &action) == 0 && HasHandler(&action));
}

static void Note(int number)
{
    for (int k = 0; k < HOST_SIGNALS; k++) {
        if (Signals[k] == number)
            isNoted[k] = 1;
    }
}

void DeferSignals(HostHandlers *host)
{
    for (int k = 0; k < HOST_SIGNALS; k++) {
        struct sigaction *own = &host->actions[k];
        host->replaced[k] = isEmbedded && sigaction(Signals[k], NULL, own) == 0 && HasHandler(own);
        if (host->replaced[k]) {
            struct sigaction noting = {.sa_flags = own->sa_flags & (SA_RESTART | SA_ONSTACK)};
            noting.sa_handler = Note;
            sigaction(Signals[k], &noting, NULL);
        }
    }
}

unsigned DeferredSignals(void)
{
    return isNoted[0] | isNoted[1] << 1;
}

unsigned DeliverSignals(const HostHandlers *host)
{
    if (!isEmbedded)
        return 0;
    // Once one handler is back it could jump, and leave the other replaced. So both wait.
    sigset_t both, before;
    sigemptyset(&both);
    for (int k = 0; k < HOST_SIGNALS; k++)
        sigaddset(&both, Signals[k]);
    pthread_sigmask(SIG_BLOCK, &both, &before);
    unsigned delivered = 0;
    for (int k = 0; k < HOST_SIGNALS; k++) {
        if (host->replaced[k])
            sigaction(Signals[k], &host->actions[k], NULL);
        if (isNoted[k]) {
            isNoted[k] = 0;
            delivered |= 1u << k;
            raise(Signals[k]);
        }
    }
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    return delivered;
}
