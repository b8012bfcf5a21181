#include "sheets.h"

#include <stdlib.h>

#include "cpu.h"
#include "page/stroke_features.h"

#define NET_MEMORY (1 << 20)

uint32_t train_stroke_width(void) {
    return sizeof(StrokeFeatures);
}

static uint32_t write_rows(const Sheet *sheet, uint32_t row, uint32_t margin, uint8_t *features,
                           int32_t *seen) {
    uint32_t before = NONE;
    for (uint32_t i = 0; i < sheet->count; i++) {
        if (!sheet->footprints[i].present)
            continue;
        stroke_features(sheet, i, before == NONE ? i : before, (StrokeFeatures *)features + row);
        seen[2 * row] = (int32_t)i;
        seen[2 * row++ + 1] = (int32_t)sheet->turn;
        before = i;
    }
    return before == NONE ? row : row + margin;
}

uint32_t train_strokes(const inkrom_ink *ink, const char *section, uint32_t section_size,
                       uint32_t margin, uint8_t *features, int32_t *seen) {
    size_t size = NET_MEMORY + ink->stroke_count * sizeof(Footprint);
    uint8_t *memory = malloc(size);
    if (!memory)
        return 0;
    Arena arena = {memory, memory + size, 0};
    Sheet sheet = {.ink = ink, .count = ink->stroke_count};
    Net net = {0};
    uint32_t rows = 0, kernel = cpu_has_avx2() ? INKROM_KERNEL_VECTOR : INKROM_KERNEL_FAST;
    sheet.footprints = ARENA_ARRAY(&arena, Footprint, sheet.count);
    prepare_first_look(&sheet);
    if (!section_size) {
        rows = write_rows(&sheet, 0, margin, features, seen);
    } else if (!net_open(&net, &arena, (Bytes){(const uint8_t *)section, section_size}, kernel,
                         sizeof(StrokeFeatures), PAGE_OUTPUTS)) {
        take_first_look(&sheet, &net);
        for (uint32_t turn = 0; turn < TURNS; turn++) {
            prepare_second_look(&sheet, turn);
            rows = write_rows(&sheet, rows, margin, features, seen);
        }
    }
    free(memory);
    return rows;
}
