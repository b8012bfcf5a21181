/* Nets as data. A layer reads spans of earlier tensors, at any delays, and writes one tensor, so
 * the same code runs receptive fields, branches, and strided or dilated convolutions. Each tensor
 * keeps only the frames that are still needed. */
#ifndef INKROM_NET_H
#define INKROM_NET_H

#include "base/arena.h"
#include "base/bytes.h"
#include "base/monitor.h"
#include "net/activation.h"
#include "net/kernel.h"

typedef struct {
    uint8_t *values;     /* a ring of frames */
    uint32_t width;      /* bytes a frame */
    uint32_t ring_mask;  /* frames in the ring, less 1 */
    int32_t frame_count; /* written so far */
} Tensor;

typedef struct {
    const uint8_t *weights; /* as the kernel wants them */
    const uint8_t *scales;  /* a word for each unit: 24 bits of bias, 8 of multiplier */
    const uint8_t *sources; /* four words each: tensor, delay, start, count */
    uint32_t units, inputs, source_count, stride, shift;
    uint32_t bits;     /* of a weight: 8 or 4 */
    int32_t lookahead; /* the largest delay */
} Layer;

typedef struct {
    Layer *layers;
    Tensor *tensors; /* the input, then each layer's output */
    uint32_t layer_count, kernel;
    const uint8_t *activation;
    int32_t activation_size;
    int32_t *outputs; /* logits, in sixteenths of a nat, within LOGIT_LIMIT */
    Span *spans;
    uint32_t next;    /* the layer to try; none after it has its inputs */
    uint32_t ended;   /* how many of the tensors will get no more frames */
    Monitor *monitor; /* its owner sets this */
} Net;

/* Validates a net's section against the input width and the outputs that its user needs. */
inkrom_status net_open(Net *net, Arena *arena, Bytes section, uint32_t kernel, uint32_t inputs,
                       uint32_t outputs);

/* One pass, over what the caller wrote to tensors[0].values. */
int32_t *net_run(Net *net);
int32_t net_first_logit(Net *net); /* the same, for a net with one output */

/* A sequence: begin; then pull outputs until there are none, write the next input and push it, and
 * so on; at last, end and pull the rest. Beyond its ends, every tensor is zero. */
void net_begin(Net *net);
uint8_t *net_next_input(Net *net);
void net_push(Net *net);
void net_end(Net *net);
const int32_t *net_pull(Net *net);

#endif
