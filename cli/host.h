/* --host: a board behind the user's own ssh, which needs only a POSIX shell. */
#ifndef ORDEAL_CLI_HOST_H
#define ORDEAL_CLI_HOST_H

#include "cli/channel.h"
#include "cli/cli.h"

/* With --host, asks the board for its ISA, which becomes the target. Call it before inputs_expand.
 */
bool host_settle(struct options *options, struct diag *diag);

/* How long the link may be silent before each end takes it for dead. */
unsigned host_silence(const struct options *options);

/* One attempt to reach the board. */
struct visit {
    const struct options *options;
    struct channel *channel;
    bool shuns_master; /* a connection that ssh shares may be the one that has stalled */
    bool is_refused;   /* set if the fault is the board's own, so that another try is no use */
};

/* Opens the channel and sends the executable. After a fault the channel is closed. */
bool host_send(struct visit *visit, int executable, struct diag *diag);

/* Then has it run with RELAY_OPTION and this word. */
bool host_start(struct visit *visit, const char *order, struct diag *diag);

/* Closes a channel that has ended or fallen silent, and says what happened. */
void host_explain(struct visit *visit, struct diag *diag);

#endif
