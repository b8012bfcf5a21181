/* inkrom: pen strokes to text, in freestanding integer C.
 *
 * This header is the whole public C interface. The library has no heap and no global state: it
 * reads images in place and works in one arena that the caller owns. Zero every struct before
 * filling it in; zero always means the default. A later version may add fields at a struct's end,
 * so compile your program with the header that came with the library. */
#ifndef INKROM_H
#define INKROM_H

#include <limits.h>
#include <stddef.h>
#include <stdint.h>

#if INT_MAX < 0x7fffffff
#error "inkrom needs a 32-bit processor, such as a Cortex-M, ESP32 or RISC-V. Here int has 16 bits."
#endif

#ifdef __cplusplus
extern "C" {
#endif

/* Versions
 * -------- */

#define INKROM_VERSION_MAJOR 0
#define INKROM_VERSION_MINOR 2
#define INKROM_VERSION_PATCH 0
/* 10000 major + 100 minor + patch. 0.1 has none of these macros. */
#define INKROM_VERSION 200
/* The newest format of images that this library reads. It reads every older one. */
#define INKROM_IMAGE_VERSION 2

/* The INKROM_VERSION that the library was compiled with. */
uint32_t inkrom_version(void);

/* Errors
 * ------ */
typedef enum inkrom_status {
    INKROM_OK = 0,
    INKROM_BAD_ARGUMENT = 1, /* a null pointer, or strokes that end before they start */
    INKROM_BAD_IMAGE = 2,    /* foreign, cut, damaged, or not aligned to 4 bytes */
    INKROM_NEWER_IMAGE = 3,  /* a format version or a setting that this library does not know */
    INKROM_NO_ROOM = 4,      /* the arena is too small */
    INKROM_RESULT_FULL = 5,  /* the result's text or word buffer is too small */
    INKROM_NO_CONTEXT = 6,   /* the model has no such context, or no overlaid letters */
    INKROM_BAD_CHARSET = 7,  /* the charset has a character outside the model's alphabet */
    INKROM_OTHER_MODEL = 8,  /* a word list or writer file made for another model */
    INKROM_NO_ALIGNMENT = 9, /* a label does not fit its ink */
    INKROM_CANCELLED = 10,   /* the progress callback returned nonzero */
    INKROM_LEFT_OUT = 11     /* the model or the call needs code that this build leaves out */
} inkrom_status;

/* Opening a model
 * --------------- */

/* Bytes that stay in place while the engine lives. Aligned to 4; 16 is fastest. */
typedef struct inkrom_image {
    const uint8_t *bytes;
    uint32_t size;
} inkrom_image;

/* Every kernel gives the same bits. */
typedef enum inkrom_kernel {
    INKROM_KERNEL_FAST = 0,     /* the best that this build has for every processor of its kind */
    INKROM_KERNEL_PLAIN = 1,    /* one multiply for each weight: the baseline */
    INKROM_KERNEL_PORTABLE = 2, /* the fast kernel's twin in C */
    INKROM_KERNEL_VECTOR = 3    /* AVX2, which the caller has checked for; else as FAST */
} inkrom_kernel;

typedef struct inkrom_options {
    const char *context;  /* a context of the model; "general" if null; "char" is one character */
    const char *charset;  /* UTF-8: read only these characters */
    inkrom_image lexicon; /* a compiled word list: the ink is exactly one of its words */
    inkrom_image words;   /* a compiled word list, added to the dictionary */
    inkrom_image writer;  /* a writer file */
    uint32_t kernel;      /* an inkrom_kernel */
    uint32_t digests;     /* nonzero: fill inkrom_result.digests, at a cost in cycles */
    uint32_t trusted;     /* nonzero: skip the model's checksum, which is most of the opening */
    uint32_t overlaid;    /* nonzero: the letters are written one on top of another */
} inkrom_options;

typedef struct inkrom_engine inkrom_engine;

/* Validates the images and sets up an engine inside the arena, which is aligned like a pointer.
 * `options` may be null. There is nothing to close. */
inkrom_status inkrom_open(inkrom_engine **engine, void *arena, uint32_t arena_size,
                          const inkrom_image *model, const inkrom_options *options);

/* During later calls on the engine, `callback` gets `user` at least every 200,000 cycles of an
 * ARM610, if no stroke has over 3,000 points, and mostly far more often. It must not call the
 * engine. If it returns nonzero, the call soon returns INKROM_CANCELLED, with the words that were
 * finished, and the engine is ready for the next. A null callback ends this. */
inkrom_status inkrom_on_progress(inkrom_engine *engine, int (*callback)(void *user), void *user);

/* Reading ink
 * ----------- */

/* Any unit and origin, the same on both axes; y points down. */
typedef struct inkrom_point {
    int16_t x, y;
} inkrom_point;

/* Stroke i is points[stroke_ends[i - 1]] up to, and without, points[stroke_ends[i]]. */
typedef struct inkrom_ink {
    const inkrom_point *points;
    const uint32_t *stroke_ends;
    uint32_t stroke_count;
    /* If the caller rescales each ink: by how much, in 256ths of a doubling. A writer file knows
     * how large its writer's characters were before that. */
    int32_t magnification;
} inkrom_ink;

#define INKROM_READINGS 4
#define INKROM_NO_WORD 0xffffffff

/* One spelling of a word: `size` bytes of UTF-8 at inkrom_result.text + start. */
typedef struct inkrom_reading {
    uint32_t start, size;
    int32_t cost; /* in sixteenths of a nat; lower is likelier */
} inkrom_reading;

typedef struct inkrom_word {
    uint32_t line; /* from 0, in reading order */
    int32_t left, top, right, bottom;
    uint32_t confidence;    /* the chance that readings[0] is right, in thousandths */
    uint32_t reading_count; /* best first */
    inkrom_reading readings[INKROM_READINGS];
    uint32_t block; /* a paragraph, note, label or cell; from 0, in reading order */
    int32_t turn;   /* of its writing, in degrees clockwise: 0, 90, 180 or 270 */
    /* 0, or 1 + the index of a stroke that runs on into this word from an earlier one, which has it
     * in `stroke_words`. */
    uint32_t shared_stroke;
} inkrom_word;

/* What a stroke is. Only a model with a page net finds any but writing, and never in a stream. */
typedef enum inkrom_role {
    INKROM_ROLE_WRITING = 0, /* bullets and checkboxes too */
    INKROM_ROLE_DRAWING = 1,
    INKROM_ROLE_STRUCK = 2 /* a word that was struck out, or what struck it */
} inkrom_role;

typedef enum inkrom_stage {
    INKROM_STAGE_LAYOUT = 0,
    INKROM_STAGE_FEATURES = 1,
    INKROM_STAGE_NET = 2,
    INKROM_STAGE_SEARCH = 3,
    INKROM_STAGES = 4
} inkrom_stage;

typedef struct inkrom_result {
    /* The caller's buffers. `text` gets the NUL-terminated text, with '\n' between lines, and the
     * alternatives at its far end. `words` and `stroke_words` may be null. */
    char *text;
    inkrom_word *words;
    uint32_t *stroke_words; /* for each stroke, its word's index or INKROM_NO_WORD */
    uint32_t text_capacity, word_capacity;

    /* Set by the call. */
    uint32_t text_size, word_count;
    uint32_t net_passes;
    uint32_t digests[INKROM_STAGES]; /* of everything that each stage produced */

    uint8_t *stroke_roles; /* null, or one more buffer: for each stroke, its inkrom_role */
} inkrom_result;

/* Reads a character, a word, a line or a page. RAM does not grow with the ink. */
inkrom_status inkrom_recognize(inkrom_engine *engine, const inkrom_ink *ink, inkrom_result *result);

/* Reading while the pen writes
 * ---------------------------- */

/* The most strokes that a stream holds, and the length of its results' `stroke_words`. */
#define INKROM_STREAM_STROKES 64

typedef struct inkrom_stream_options {
    uint32_t gestures;      /* nonzero: report editing gestures */
    uint32_t letter_height; /* the least to expect. If 0, the first stroke is never a gesture */
    uint32_t points;        /* how many to hold before thinning them; 4 bytes of arena each */
    int32_t magnification;  /* as in inkrom_ink */
} inkrom_stream_options;

/* Each is one stroke. All but a scratch-out also finish the text before them. */
typedef enum inkrom_gesture {
    INKROM_GESTURE_NONE = 0,
    INKROM_GESTURE_SCRATCH_OUT = 1, /* to and fro five times; erases the unread ink under it */
    INKROM_GESTURE_SPACE = 2,       /* a long line to the right, clear of the ink */
    INKROM_GESTURE_NEW_LINE = 3,    /* down, then far to the left */
    INKROM_GESTURE_DELETE = 4       /* the same to the left */
} inkrom_gesture;

typedef struct inkrom_update {
    uint32_t first_stroke;            /* the number of stroke_words[0]'s, from 0 at the reset */
    uint32_t gesture;                 /* an inkrom_gesture, which follows the result's words */
    int32_t left, top, right, bottom; /* of the stroke that this call ended, if any */
} inkrom_update;

/* Starts a stream, or empties it. `options` may be null. inkrom_recognize ends the stream. */
inkrom_status inkrom_stream_reset(inkrom_engine *engine, const inkrom_stream_options *options);

/* Copies points into the stroke under way. It reads nothing, so it is quick, and is never
 * cancelled. */
inkrom_status inkrom_stream_add(inkrom_engine *engine, const inkrom_point *points, uint32_t count);

/* Ends the stroke, and gives the words that have now settled, if any. Their text starts with its
 * space or '\n', so append it to the text so far. Words that do not fit the result are lost.
 * `update` may be null. If the call is cancelled, no ink is lost: the next one catches up. */
inkrom_status inkrom_stream_lift(inkrom_engine *engine, inkrom_result *result,
                                 inkrom_update *update);

/* The same, and settles all the rest. Whatever is written next is a new text. */
inkrom_status inkrom_stream_finish(inkrom_engine *engine, inkrom_result *result,
                                   inkrom_update *update);

/* The words that inkrom_stream_finish would give now, with the strokes numbered as in the last
 * update. It settles nothing, and changes nothing that follows. It works on a copy of the stream,
 * so the arena needs 4 more bytes for each point that is held, and 800; else INKROM_NO_ROOM. */
inkrom_status inkrom_stream_peek(inkrom_engine *engine, inkrom_result *result);

/* Learning a hand
 * --------------- */

typedef struct inkrom_learner inkrom_learner;

/* As inkrom_open. Of the options it takes `kernel`, `trusted`, and `writer` to continue from, which
 * is copied. The model is never changed. */
inkrom_status inkrom_learn_open(inkrom_learner **learner, void *arena, uint32_t arena_size,
                                const inkrom_image *model, const inkrom_options *options);

/* As inkrom_on_progress. A sample that is cancelled may have been learned in part. */
inkrom_status inkrom_learn_on_progress(inkrom_learner *learner, int (*callback)(void *user),
                                       void *user);

/* This ink was that text, in UTF-8: a character, a word or lines. A sample that is refused changes
 * nothing: INKROM_NO_ALIGNMENT if the text does not fit the ink, INKROM_BAD_CHARSET if the model
 * lacks one of its characters, INKROM_NO_ROOM if it is too long for the arena, and
 * INKROM_OTHER_MODEL for words, if the model's frame net has three states a letter. */
inkrom_status inkrom_learn(inkrom_learner *learner, const inkrom_ink *ink, const char *text);

/* The writer file so far. It lies in the arena until the next inkrom_learn: copy it to flash, and
 * the arena is free again. */
inkrom_status inkrom_learn_file(inkrom_learner *learner, inkrom_image *writer);

#ifdef __cplusplus
}
#endif

#endif
