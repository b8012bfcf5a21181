#include "cancel.h"

int cancel_if_set(void *flag) {
    return __atomic_load_n((int *)flag, __ATOMIC_RELAXED);
}
