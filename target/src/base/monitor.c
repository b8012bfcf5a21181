#include "base/monitor.h"

#include "base/arithmetic.h"

void monitor_begin(Monitor *monitor) {
    monitor->cancelled = monitor->insists = 0;
    monitor->net_passes = 0;
    for (uint32_t i = 0; i < INKROM_STAGES; i++)
        monitor->digests[i] = 0;
}

int interrupted(Monitor *monitor) {
    if (!monitor || !monitor->on_progress)
        return 0;
    if (!monitor->cancelled || monitor->insists)
        monitor->cancelled |= monitor->on_progress(monitor->user) != 0;
    return monitor->cancelled && !monitor->insists;
}

void digest_bytes(Monitor *monitor, inkrom_stage stage, const uint8_t *bytes, uint32_t count) {
    for (uint32_t i = 0; monitor->digesting && i < count; i++)
        monitor->digests[stage] = hash_step(monitor->digests[stage], bytes[i]);
}

void digest_words(Monitor *monitor, inkrom_stage stage, const int32_t *words, uint32_t count) {
    for (uint32_t i = 0; monitor->digesting && i < count; i++)
        monitor->digests[stage] = hash_step(monitor->digests[stage], (uint32_t)words[i]);
}

void monitor_report(const Monitor *monitor, inkrom_result *result) {
    result->net_passes = monitor->net_passes;
    for (uint32_t i = 0; i < INKROM_STAGES; i++)
        result->digests[i] = monitor->digests[i];
}
