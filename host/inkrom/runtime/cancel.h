/* Stopping a native call from another thread. */
#ifndef INKROM_CANCEL_H
#define INKROM_CANCEL_H

/* A callback for inkrom_on_progress: whether the int at `flag` is set. */
int cancel_if_set(void *flag);

#endif
