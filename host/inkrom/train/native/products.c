/* Matrix products of bytes. AVX-512's VNNI does them four times as fast as those of floats. */
#include <stdlib.h>
#include <string.h>

#include "training.h"

#ifdef __x86_64__
#include <cpuid.h>
#include <immintrin.h>

#define VNNI __attribute__((target("avx512f,avx512bw,avx512vl,avx512vnni")))
#define AVX512_STATE 0xe6u
#define TILE_ROWS 8
#define PANEL 32  /* columns */
#define CHUNK 768 /* of the depth: so much of both matrices stays in the cache */
#define PANEL_BYTES (PANEL * CHUNK + 64) /* the extra line keeps panels out of each other's sets   \
                                          */

int train_can_multiply(void) {
    unsigned a, b, c, d;
    if (!__get_cpuid(1, &a, &b, &c, &d) || !(c & bit_OSXSAVE))
        return 0;
    __asm__("xgetbv" : "=a"(a), "=d"(d) : "c"(0));
    return (a & AVX512_STATE) == AVX512_STATE && __get_cpuid_count(7, 0, &a, &b, &c, &d) &&
           (b & bit_AVX512BW) && (b & bit_AVX512VL) && (c & bit_AVX512VNNI);
}

static size_t smaller(size_t a, size_t b) {
    return a < b ? a : b;
}

static uint32_t first_bits(size_t count) {
    return count < 32 ? (1u << count) - 1 : ~0u;
}

/* Lays rows out as [panel][row / 4][column][4], less `zero`, and padded with zeros. */
VNNI static void pack(const uint8_t *from, size_t step, size_t rows, size_t columns, uint8_t zero,
                      uint8_t *panels) {
    __m256i zeros = _mm256_set1_epi8((char)zero);
    for (size_t row = 0; row < rows; row += 4)
        for (size_t column = 0; column < columns; column += PANEL) {
            __m512i halves[2] = {_mm512_setzero_si512(), _mm512_setzero_si512()};
            for (unsigned i = 0; i < 4 && row + i < rows; i++) {
                const uint8_t *bytes = from + (row + i) * step + column;
                __m256i line = _mm256_mask_loadu_epi8(zeros, first_bits(columns - column), bytes);
                line = _mm256_sub_epi8(line, zeros);
                __m512i low = _mm512_cvtepu8_epi32(_mm256_castsi256_si128(line));
                __m512i high = _mm512_cvtepu8_epi32(_mm256_extracti128_si256(line, 1));
                halves[0] |= _mm512_slli_epi32(low, 8 * i);
                halves[1] |= _mm512_slli_epi32(high, 8 * i);
            }
            memcpy(panels + column / PANEL * PANEL_BYTES + row * PANEL, halves, sizeof halves);
        }
}

typedef struct {
    const uint8_t *rows[TILE_ROWS];
    size_t step; /* from four of a row's bytes to the next four */
} Strip;

VNNI static inline void multiply_tile(const Strip *strip, const uint8_t *panel, size_t quads,
                                      __m512i sums[TILE_ROWS][2]) {
    for (size_t at = 0; quads--; at += strip->step, panel += 4 * PANEL) {
        __m512i low = _mm512_loadu_si512(panel), high = _mm512_loadu_si512(panel + 64);
#pragma GCC unroll 8
        for (int i = 0; i < TILE_ROWS; i++) {
            int32_t quad;
            memcpy(&quad, strip->rows[i] + at, sizeof quad);
            sums[i][0] = _mm512_dpbusd_epi32(sums[i][0], _mm512_set1_epi32(quad), low);
            sums[i][1] = _mm512_dpbusd_epi32(sums[i][1], _mm512_set1_epi32(quad), high);
        }
    }
}

/* What each column's sums start from, so that the left matrix's zero counts as nothing. */
VNNI static void find_starts(const uint8_t *panel, size_t quads, uint8_t zero, int32_t *starts) {
    for (int half = 0; half < 2; half++) {
        __m512i sum = _mm512_setzero_si512();
        for (size_t i = 0; zero && i < quads; i++)
            sum = _mm512_dpbusd_epi32(sum, _mm512_set1_epi8((char)zero),
                                      _mm512_loadu_si512(panel + 4 * PANEL * i + 64 * half));
        _mm512_storeu_si512(starts + 16 * half, _mm512_sub_epi32(_mm512_setzero_si512(), sum));
    }
}

VNNI static void multiply_strip(const train_product *product, const Strip *strip, size_t row,
                                const uint8_t *panel, const int32_t *starts, size_t quads,
                                int adds) {
    for (size_t column = 0; column < product->columns; column += PANEL, panel += PANEL_BYTES) {
        __m512i sums[TILE_ROWS][2];
        for (int i = 0; i < 2 * TILE_ROWS; i++)
            sums[i / 2][i % 2] = _mm512_loadu_si512(starts + column + 16 * (i % 2));
        multiply_tile(strip, panel, quads, sums);
#pragma GCC unroll 16
        for (size_t i = 0; i < 2 * TILE_ROWS; i++) {
            size_t at = column + 16 * (i % 2);
            if (row + i / 2 >= product->rows || at >= product->columns)
                continue;
            __mmask16 mask = (__mmask16)first_bits(product->columns - at);
            float *out = product->out + (row + i / 2) * product->out_step + at;
            __m512 value = _mm512_cvtepi32_ps(sums[i / 2][i % 2]) *
                           _mm512_maskz_loadu_ps(mask, product->scales + at);
            _mm512_mask_storeu_ps(out, mask,
                                  adds ? value + _mm512_maskz_loadu_ps(mask, out) : value);
        }
    }
}

int train_multiply(const train_product *product) {
    size_t panels = (product->columns + PANEL - 1) / PANEL;
    size_t left_panels = product->transposed ? (product->rows + PANEL - 1) / PANEL : 0;
    uint8_t *memory = malloc(64 + (panels + left_panels) * PANEL_BYTES + panels * 4 * PANEL);
    if (!memory)
        return 0;
    uint8_t *right = memory + -(uintptr_t)memory % 64, *left = right + panels * PANEL_BYTES;
    int32_t *starts = (int32_t *)(left + left_panels * PANEL_BYTES);
    for (size_t done = 0; done < product->depth; done += CHUNK) {
        size_t depth = smaller(CHUNK, product->depth - done), quads = (depth + 3) / 4;
        pack(product->right + done * product->right_step, product->right_step, depth,
             product->columns, TRAIN_SIGNED_ZERO, right);
        for (size_t i = 0; i < panels; i++)
            find_starts(right + i * PANEL_BYTES, quads, product->left_zero, starts + i * PANEL);
        if (product->transposed)
            pack(product->left + done * product->left_step, product->left_step, depth,
                 product->rows, 0, left);
        for (size_t row = 0; row < product->rows; row += TILE_ROWS) {
            Strip strip = {.step = product->transposed ? 4 * PANEL : 4};
            for (size_t i = 0; i < TILE_ROWS; i++) {
                size_t at = smaller(row + i, product->rows - 1);
                strip.rows[i] = product->transposed
                                    ? left + at / PANEL * PANEL_BYTES + at % PANEL * 4
                                    : product->left + at * product->left_step + done;
            }
            multiply_strip(product, &strip, row, right, starts, quads, product->adds || done);
        }
    }
    free(memory);
    return 1;
}
#else
int train_can_multiply(void) {
    return 0;
}

int train_multiply(const train_product *product) {
    (void)product;
    return 0;
}
#endif
