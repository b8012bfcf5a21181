/* A Unicorn hook, for the host: one in Python is 30 times slower. */
#include <stdint.h>

void count_instruction(void *unicorn, uint64_t address, uint32_t size, uint64_t *count) {
    (void)unicorn, (void)address, (void)size;
    ++*count;
}
