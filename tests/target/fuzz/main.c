/* fuzz FIRST CASES SECONDS KIT...: runs cases from number FIRST on, until both limits are met. */
#include <signal.h>
#include <sys/time.h>
#include <time.h>

#include "fuzz.h"

#define PATIENCE 60 /* seconds of processor time, after which a case counts as an endless loop */

static unsigned long long case_number, random_state;
static void *blocks[16384];
static uint32_t block_count;

uint32_t below(uint32_t limit) {
    uint64_t mixed = random_state += 0x9e3779b97f4a7c15u; /* SplitMix64 */
    mixed = (mixed ^ mixed >> 30) * 0xbf58476d1ce4e5b9u;
    mixed = (mixed ^ mixed >> 27) * 0x94d049bb133111ebu;
    return (uint32_t)(limit ? (mixed >> 32) % limit : mixed >> 32);
}

void *allocate(size_t size) {
    REQUIRE(block_count < COUNT(blocks));
    return blocks[block_count++] = memset(malloc(size), (int)below(256), size);
}

void fail(const char *what) {
    fprintf(stderr, "not so: %s\n", what);
    __sanitizer_print_stack_trace();
    abort();
}

static void stop(int signal_number) {
    if (signal_number == SIGVTALRM)
        fail("the case ends");
    fprintf(stderr, "case %llu failed\n", case_number);
    _Exit(1);
}

const char *__asan_default_options(void) {
    return "abort_on_error=1:detect_leaks=0:quarantine_size_mb=8:malloc_context_size=0";
}

const char *__ubsan_default_options(void) {
    return "abort_on_error=1:print_stacktrace=1";
}

static Bytes read_kit(const char *path) {
    FILE *file = fopen(path, "rb");
    REQUIRE(file && !fseek(file, 0, SEEK_END));
    uint32_t size = (uint32_t)ftell(file);
    uint8_t *bytes = malloc(size);
    rewind(file);
    REQUIRE(fread(bytes, 1, size, file) == size && !fclose(file));
    return (Bytes){bytes, size};
}

/* A kit's share of the cases falls with its size, since big models are slow. */
static Bytes any_kit(const Bytes *kits, uint32_t count) {
    for (;;) {
        Bytes kit = kits[below(count)];
        if (one_in(1 + kit.size / 65536))
            return kit;
    }
}

int main(int argc, char **argv) {
    Bytes kits[64];
    uint32_t kit_count = 0;
    REQUIRE(argc > 4 && argc - 4 <= (int)COUNT(kits));
    for (int i = 4; i < argc; i++)
        kits[kit_count++] = read_kit(argv[i]);
    signal(SIGABRT, stop);
    signal(SIGVTALRM, stop);

    Tally tally = {0};
    time_t end = time(NULL) + atol(argv[3]);
    case_number = strtoull(argv[1], NULL, 10);
    for (; tally.cases < strtoull(argv[2], NULL, 10) || time(NULL) < end; case_number++) {
        setitimer(ITIMER_VIRTUAL, &(struct itimerval){.it_value = {PATIENCE, 0}}, NULL);
        random_state = case_number * 0xd1342543de82ef95u;
        run_case(any_kit(kits, kit_count), &tally);
        while (block_count)
            free(blocks[--block_count]);
    }
    printf("cases %lu, opened %lu, read %lu, words %lu, learned %lu, streamed %lu, "
           "peeked %lu, cancelled %lu\n",
           tally.cases, tally.opened, tally.read, tally.words, tally.learned, tally.streamed,
           tally.peeked, tally.cancelled);
    return 0;
}
