/* Matrix products of bytes. AVX2 does them more than twice as fast as those of floats, and
 * AVX-512 with VNNI twice as fast again, to the same result. */
#include <stdlib.h>
#include <string.h>

#include "training.h"

#ifdef __x86_64__
#include <cpuid.h>
#include <immintrin.h>

#define AVX2 __attribute__((target("avx2")))
#define VNNI __attribute__((target("avx512f,avx512vnni")))
#define AVX_STATE 6u
#define AVX512_STATE 0xe6u
#define TILE_ROWS 8
#define PANEL 8   /* columns */
#define RUN 16    /* of the depth: so many products are added in two 16-bit halves */
#define CHUNK 768 /* of the depth: so much of both matrices stays in the cache */
#define PANEL_BYTES (PANEL * CHUNK + 64) /* a spare line keeps panels in different cache sets */

int train_can_multiply(void) {
    unsigned a, b, c, d, state;
    if (!__get_cpuid(1, &a, &b, &c, &d) || !(c & bit_OSXSAVE))
        return 0;
    __asm__("xgetbv" : "=a"(state), "=d"(d) : "c"(0));
    if ((state & AVX_STATE) != AVX_STATE || !__get_cpuid_count(7, 0, &a, &b, &c, &d) ||
        !(b & bit_AVX2))
        return 0;
    int is_wide = (state & AVX512_STATE) == AVX512_STATE && b & bit_AVX512F && c & bit_AVX512VNNI;
    return is_wide ? TRAIN_VNNI : TRAIN_AVX2;
}

static size_t smaller(size_t a, size_t b) {
    return a < b ? a : b;
}

/* Lays rows out as [panel][row / 4][column][4], less `zero`, and padded with zeros. */
AVX2 static void pack(const uint8_t *from, size_t step, size_t rows, size_t columns, uint8_t zero,
                      uint8_t *panels) {
    __m128i zeros = _mm_set1_epi8((char)zero);
    for (size_t row = 0; row < (rows + RUN - 1) / RUN * RUN; row += 4)
        for (size_t column = 0; column < columns; column += 2 * PANEL) {
            __m128i lines[4] = {zeros, zeros, zeros, zeros};
            if (row + 4 <= rows && column + 2 * PANEL <= columns)
                for (size_t i = 0; i < 4; i++)
                    memcpy(lines + i, from + (row + i) * step + column, 2 * PANEL);
            else
                for (size_t i = 0; i < 4 && row + i < rows; i++)
                    memcpy(lines + i, from + (row + i) * step + column,
                           smaller(2 * PANEL, columns - column));
            __m128i pairs[2][2] = {
                {_mm_unpacklo_epi8(lines[0], lines[1]), _mm_unpacklo_epi8(lines[2], lines[3])},
                {_mm_unpackhi_epi8(lines[0], lines[1]), _mm_unpackhi_epi8(lines[2], lines[3])}};
            for (size_t i = 0; i < 2; i++) {
                __m128i *to =
                    (__m128i *)(panels + (column / PANEL + i) * PANEL_BYTES + row * PANEL);
                to[0] = _mm_sub_epi8(_mm_unpacklo_epi16(pairs[i][0], pairs[i][1]), zeros);
                to[1] = _mm_sub_epi8(_mm_unpackhi_epi16(pairs[i][0], pairs[i][1]), zeros);
            }
        }
}

/* The same layout for one panel of a matrix that is stored the other way round. */
AVX2 static void pack_strip(const uint8_t *from, size_t step, size_t rows, size_t depth,
                            uint8_t *strip) {
    for (size_t row = 0; row < rows; row++, from += step) {
        size_t at = 0;
        for (; at + 4 <= depth; at += 4)
            memcpy(strip + at * TILE_ROWS + 4 * row, from + at, 4);
        if (at < depth)
            memcpy(strip + at * TILE_ROWS + 4 * row, from + at, depth - at);
    }
}

/* Keeps a value in a register here. Left to itself, the compiler reorders the sums and spills. */
#define PIN(vector) __asm__("" : "+x"(vector))

/* Adds one run's products, for half a strip and two panels. */
AVX2 static inline void multiply_run(const uint8_t *strip, const __m256i *panel,
                                     __m256i sums[][2]) {
    __m256i halves[TILE_ROWS / 2][2];
#pragma GCC unroll 16
    for (int at = 0; at < RUN / 4 * TILE_ROWS / 2; at++) {
        int quad = at / (TILE_ROWS / 2), row = at % (TILE_ROWS / 2);
        int32_t bytes;
        memcpy(&bytes, strip + 4 * (quad * TILE_ROWS + row), sizeof bytes);
        for (int i = 0; i < 2; i++) {
            __m256i columns = panel[i * PANEL_BYTES / sizeof *panel + quad];
            __m256i pairs = _mm256_maddubs_epi16(_mm256_set1_epi32(bytes), columns);
            halves[row][i] = quad ? _mm256_add_epi16(halves[row][i], pairs) : pairs;
            PIN(halves[row][i]);
        }
    }
#pragma GCC unroll 8
    for (int i = 0; i < TILE_ROWS; i++) {
        __m256i whole = _mm256_madd_epi16(halves[i / 2][i % 2], _mm256_set1_epi16(1));
        sums[i / 2][i % 2] = _mm256_add_epi32(sums[i / 2][i % 2], whole);
    }
}

/* What each column's sums start from, so that the left matrix's zero counts as nothing. */
AVX2 static __m256i find_start(const __m256i *panel, size_t runs, uint8_t zero) {
    __m256i sum = _mm256_setzero_si256();
    for (size_t i = 0; zero && i < runs * RUN / 4; i++) {
        __m256i pairs = _mm256_maddubs_epi16(_mm256_set1_epi8(1), panel[i]);
        sum = _mm256_sub_epi32(sum, _mm256_madd_epi16(pairs, _mm256_set1_epi16(zero)));
    }
    return sum;
}

AVX2 static inline void store(const __m256i sums[2], const float *scales, size_t width, int adds,
                              float *out) {
    size_t at = 0;
    for (; at + PANEL <= width; at += PANEL) {
        __m256 value = _mm256_cvtepi32_ps(sums[at / PANEL]) * _mm256_loadu_ps(scales + at);
        _mm256_storeu_ps(out + at, adds ? value + _mm256_loadu_ps(out + at) : value);
    }
    for (; at < width; at++)
        out[at] = (float)((__v8si)sums[at / PANEL])[at % PANEL] * scales[at] + (adds ? out[at] : 0);
}

AVX2 static void multiply_strip(const train_product *product, const uint8_t *strip, size_t row,
                                const uint8_t *panel, const __m256i *starts, size_t runs,
                                int adds) {
    size_t rows = smaller(TILE_ROWS, product->rows - row);
    for (size_t column = 0; column < product->columns; column += 2 * PANEL) {
        __m256i sums[TILE_ROWS][2];
        for (int i = 0; i < 2 * TILE_ROWS; i++)
            sums[i / 2][i % 2] = starts[column / PANEL + i % 2];
        const __m256i *columns = (const __m256i *)(panel + column / PANEL * PANEL_BYTES);
        for (size_t half = 0; half < TILE_ROWS; half += TILE_ROWS / 2)
            for (size_t i = 0; i < runs; i++)
                multiply_run(strip + i * RUN * TILE_ROWS + 4 * half, columns + i * RUN / 4,
                             sums + half);
        size_t width = smaller(2 * PANEL, product->columns - column);
        for (size_t i = 0; i < rows; i++)
            store(sums[i], product->scales + column, width, adds,
                  product->out + (row + i) * product->out_step + column);
    }
}

VNNI static inline __m512i side_by_side(const __m256i *left, const __m256i *right) {
    return _mm512_inserti64x4(_mm512_castsi256_si512(*left), *right, 1);
}

/* A strip times `pairs` pairs of panels: 1 or 2, and constant, so that the sums stay in registers.
 */
VNNI __attribute__((always_inline)) static inline void
multiply_tile(const train_product *product, const uint8_t *strip, size_t row, size_t column,
              const __m256i *panel, const __m256i *starts, size_t runs, int adds, int pairs) {
    const size_t apart = PANEL_BYTES / sizeof *panel;
    __m512i sums[2][TILE_ROWS], columns[2];
#pragma GCC unroll 16
    for (int i = 0; i < pairs * TILE_ROWS; i++) {
        sums[i % pairs][i / pairs] = _mm512_loadu_si512(starts + 2 * (i % pairs));
        /* The next strip's outputs would otherwise take as long to fetch as to work out. */
        size_t below = smaller(row + TILE_ROWS + (size_t)(i / pairs), product->rows - 1);
        __builtin_prefetch(
            product->out + below * product->out_step + column + 2 * PANEL * (i % pairs), 1);
    }
    for (const __m256i *end = panel + runs * RUN / 4; panel < end;
         panel++, strip += 4 * TILE_ROWS) {
        for (int i = 0; i < pairs; i++)
            columns[i] = side_by_side(panel + 2 * i * apart, panel + (2 * i + 1) * apart);
#pragma GCC unroll 16
        for (int i = 0; i < pairs * TILE_ROWS; i++) {
            int32_t bytes;
            memcpy(&bytes, strip + 4 * (i / pairs), sizeof bytes);
            __m512i *sum = &sums[i % pairs][i / pairs];
            *sum = _mm512_dpbusd_epi32(*sum, _mm512_set1_epi32(bytes), columns[i % pairs]);
        }
    }
#pragma GCC unroll 16
    for (int i = 0; i < pairs * TILE_ROWS; i++) {
        size_t line = row + (size_t)(i / pairs), at = column + 2 * PANEL * (size_t)(i % pairs);
        if (line >= product->rows)
            return;
        __mmask16 inside = (__mmask16)((1u << smaller(2 * PANEL, product->columns - at)) - 1);
        float *out = product->out + line * product->out_step + at;
        __m512 value = _mm512_cvtepi32_ps(sums[i % pairs][i / pairs]) *
                       _mm512_maskz_loadu_ps(inside, product->scales + at);
        _mm512_mask_storeu_ps(out, inside, value + _mm512_maskz_loadu_ps(adds ? inside : 0, out));
    }
}

VNNI static void multiply_wide_strip(const train_product *product, const uint8_t *strip, size_t row,
                                     const uint8_t *panels, const __m256i *starts, size_t runs,
                                     int adds) {
    for (size_t at = 0; at < product->columns; at += 4 * PANEL) {
        const __m256i *panel = (const __m256i *)(panels + at / PANEL * PANEL_BYTES);
        if (product->columns - at > 2 * PANEL)
            multiply_tile(product, strip, row, at, panel, starts + at / PANEL, runs, adds, 2);
        else
            multiply_tile(product, strip, row, at, panel, starts + at / PANEL, runs, adds, 1);
    }
}

AVX2 int train_multiply(const train_product *product) {
    size_t panels = (product->columns + 2 * PANEL - 1) / (2 * PANEL) * 2;
    size_t strips = product->transposed ? product->rows / TILE_ROWS + 2 : 1;
    uint8_t *memory = malloc(64 + (panels + strips) * PANEL_BYTES + panels * sizeof(__m256i));
    if (!memory)
        return 0;
    uint8_t *right = memory + -(uintptr_t)memory % 64, *left = right + panels * PANEL_BYTES;
    __m256i *starts = (__m256i *)(left + strips * PANEL_BYTES);
    memset(left, 0, PANEL_BYTES);
    for (size_t done = 0; done < product->depth; done += CHUNK) {
        size_t depth = smaller(CHUNK, product->depth - done), runs = (depth + RUN - 1) / RUN;
        pack(product->right + done * product->right_step, product->right_step, depth,
             product->columns, TRAIN_SIGNED_ZERO, right);
        for (size_t i = 0; i < panels; i++)
            starts[i] = find_start((__m256i *)(right + i * PANEL_BYTES), runs, product->left_zero);
        if (product->transposed)
            pack(product->left + done * product->left_step, product->left_step, depth,
                 product->rows, 0, left);
        for (size_t row = 0; row < product->rows; row += TILE_ROWS) {
            if (!product->transposed)
                pack_strip(product->left + row * product->left_step + done, product->left_step,
                           smaller(TILE_ROWS, product->rows - row), depth, left);
            const uint8_t *strip = left + (product->transposed ? row / TILE_ROWS * PANEL_BYTES : 0);
            (product->vectors == TRAIN_VNNI ? multiply_wide_strip : multiply_strip)(
                product, strip, row, right, starts, runs, product->adds || done);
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
