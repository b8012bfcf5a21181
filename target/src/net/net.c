#include "net/net.h"

#include "base/arithmetic.h"

#define MAX_LAYERS 64
#define MAX_UNITS 1024
#define MAX_DELAY 64
#define ROWS_A_TURN 3072 /* of 8-bit weights, between two turns of the monitor */

enum { NET_LAYERS, NET_INPUTS, NET_TABLE_AT, NET_TABLE_SIZE, NET_WORDS };
enum {
    LAYER_UNITS,
    LAYER_STRIDE,
    LAYER_SHIFT, /* in the low half; in the high half, 8 less the bits of a weight */
    LAYER_SOURCE_COUNT,
    LAYER_SOURCES_AT,
    LAYER_SCALES_AT,
    LAYER_WEIGHTS_AT,
    LAYER_WORDS
};
enum { SOURCE_TENSOR, SOURCE_DELAY, SOURCE_START, SOURCE_COUNT, SOURCE_WORDS };

/* Opening
 * ------- */

static const uint8_t *part_of(Bytes section, uint32_t offset, uint32_t size) {
    int inside = offset % 4 == 0 && offset <= section.size && size <= section.size - offset;
    return inside ? section.bytes + offset : NULL;
}

static int open_sources(Net *net, uint32_t index) {
    Layer *layer = &net->layers[index];
    layer->inputs = 0;
    layer->lookahead = 0;
    for (uint32_t i = 0; i < layer->source_count; i++) {
        const uint8_t *source = layer->sources + 4 * SOURCE_WORDS * i;
        uint32_t start = word_at(source, SOURCE_START), count = word_at(source, SOURCE_COUNT);
        int32_t delay = (int32_t)word_at(source, SOURCE_DELAY);
        if (word_at(source, SOURCE_TENSOR) > index || delay < -MAX_DELAY || delay > MAX_DELAY)
            return 0;
        Tensor *tensor = &net->tensors[word_at(source, SOURCE_TENSOR)];
        if (start > tensor->width || count - 1 >= tensor->width - start)
            return 0;
        layer->inputs += count;
        layer->lookahead = most(layer->lookahead, delay);
    }
    return layer->inputs <= KERNEL_MAX_INPUTS;
}

/* Makes each ring that a layer reads long enough. A tensor runs ahead of the layer by the
 * lookahead of every layer from there to here. */
static void lengthen_rings(Net *net, uint32_t index) {
    const Layer *layer = &net->layers[index];
    for (uint32_t i = 0; i < layer->source_count; i++) {
        const uint8_t *source = layer->sources + 4 * SOURCE_WORDS * i;
        uint32_t read = word_at(source, SOURCE_TENSOR);
        int32_t behind = -least((int32_t)word_at(source, SOURCE_DELAY), 0);
        for (uint32_t between = read; between <= index; between++)
            behind += net->layers[between].lookahead;
        while (net->tensors[read].ring_mask < (uint32_t)behind)
            net->tensors[read].ring_mask = 2 * net->tensors[read].ring_mask + 1;
    }
}

static uint32_t bytes_for_input(const Layer *layer) {
    return layer->units * layer->bits / 8;
}

static int open_layer(Net *net, Bytes section, uint32_t index) {
    const uint8_t *words = section.bytes + 4 * (NET_WORDS + LAYER_WORDS * index);
    Layer *layer = &net->layers[index];
    layer->units = word_at(words, LAYER_UNITS);
    layer->stride = word_at(words, LAYER_STRIDE);
    layer->shift = word_at(words, LAYER_SHIFT) & 0xffff;
    layer->bits = 8 - (word_at(words, LAYER_SHIFT) >> 16);
    layer->source_count = word_at(words, LAYER_SOURCE_COUNT);
    if ((layer->bits != 8 && !(INKROM_FOUR_BITS && layer->bits == 4)) ||
        layer->units - 1 >= MAX_UNITS || bytes_for_input(layer) % KERNEL_BLOCK ||
        layer->units % KERNEL_BLOCK || layer->stride - 1 >= 8 || layer->shift > 24 ||
        layer->source_count - 1 >= 256)
        return 0;
    net->tensors[index + 1] = (Tensor){NULL, layer->units, 0, 0};
    layer->sources =
        part_of(section, word_at(words, LAYER_SOURCES_AT), 4 * SOURCE_WORDS * layer->source_count);
    if (!layer->sources || !open_sources(net, index))
        return 0;
    layer->scales = part_of(section, word_at(words, LAYER_SCALES_AT), 4 * layer->units);
    layer->weights =
        part_of(section, word_at(words, LAYER_WEIGHTS_AT), bytes_for_input(layer) * layer->inputs);
    return layer->scales && layer->weights;
}

inkrom_status net_open(Net *net, Arena *arena, Bytes section, uint32_t kernel, uint32_t inputs,
                       uint32_t outputs) {
    if (section.size < 4 * NET_WORDS)
        return INKROM_BAD_IMAGE;
    uint32_t count = net->layer_count = word_at(section.bytes, NET_LAYERS);
    uint32_t table_size = word_at(section.bytes, NET_TABLE_SIZE);
    net->kernel = kernel;
    net->activation = part_of(section, word_at(section.bytes, NET_TABLE_AT), table_size);
    net->activation_size = (int32_t)table_size;
    if (count - 1 >= MAX_LAYERS || section.size < 4 * (NET_WORDS + LAYER_WORDS * count) ||
        word_at(section.bytes, NET_INPUTS) != inputs || !net->activation || table_size - 1 >= 4096)
        return INKROM_BAD_IMAGE;
    net->layers = ARENA_ARRAY(arena, Layer, count);
    net->tensors = ARENA_ARRAY(arena, Tensor, count + 1);
    if (arena->exhausted)
        return INKROM_NO_ROOM;

    net->tensors[0] = (Tensor){NULL, inputs, 0, 0};
    int32_t most_units = 0, most_sources = 0;
    for (uint32_t i = 0; i < count; i++) {
        if (!open_layer(net, section, i))
            return INKROM_BAD_IMAGE;
        lengthen_rings(net, i);
        most_units = most(most_units, (int32_t)net->layers[i].units);
        most_sources = most(most_sources, (int32_t)net->layers[i].source_count);
    }
    /* Learning changes the last layer, by steps that are finer than 4 bits could hold. */
    if (net->layers[count - 1].units < outputs || net->layers[count - 1].bits != 8)
        return INKROM_BAD_IMAGE;
    for (Tensor *tensor = net->tensors; tensor < net->tensors + count; tensor++)
        tensor->values = ARENA_ARRAY(arena, uint8_t, tensor->width *(tensor->ring_mask + 1));
    net->outputs = ARENA_ARRAY(arena, int32_t, (uint32_t)most_units);
    net->spans = ARENA_ARRAY(arena, Span, (uint32_t)most_sources);
    return arena->exhausted ? INKROM_NO_ROOM : INKROM_OK;
}

/* Running
 * ------- */

static uint8_t *frame_of(const Tensor *tensor, int32_t frame) {
    return tensor->values + tensor->width * ((uint32_t)frame & tensor->ring_mask);
}

/* Gives the caller turns, and returns 0 if the call is cancelled. Slices cost time, so they are
 * only for a processor that is slow enough to need them. */
static APART int multiply_in_turns(Net *net, Product *product) {
    uint32_t left = product->blocks, slice = left;
    while (net->kernel != INKROM_KERNEL_VECTOR && slice > 1 &&
           slice * product->inputs > ROWS_A_TURN * product->bits / 8)
        slice -= slice / 2;
    for (int32_t *sums = net->outputs; left; left -= product->blocks) {
        if (interrupted(net->monitor))
            return 0;
        product->blocks = slice < left ? slice : left;
        kernel_multiply(net->kernel, product, sums);
        product->weights += product->blocks * product->inputs * KERNEL_BLOCK;
        sums += product->blocks * KERNEL_BLOCK * (product->bits == 4 ? 2 : 1);
    }
    return 1;
}

/* Sets the spans, with delays counted from frame `at`. */
static void gather_inputs(Net *net, const Layer *layer, int32_t at) {
    for (uint32_t i = 0; i < layer->source_count; i++) {
        const uint8_t *source = layer->sources + 4 * SOURCE_WORDS * i;
        const Tensor *tensor = &net->tensors[word_at(source, SOURCE_TENSOR)];
        int32_t frame = at + (int32_t)word_at(source, SOURCE_DELAY);
        int inside = frame >= 0 && frame < tensor->frame_count;
        net->spans[i].values =
            inside ? frame_of(tensor, frame) + word_at(source, SOURCE_START) : NULL;
        net->spans[i].count = word_at(source, SOURCE_COUNT);
    }
}

static void run_layer(Net *net, uint32_t index) {
    const Layer *layer = &net->layers[index];
    Tensor *output = &net->tensors[index + 1];
    gather_inputs(net, layer, output->frame_count++ * (int32_t)layer->stride);
    Product product = {layer->weights,      bytes_for_input(layer) / KERNEL_BLOCK,
                       layer->inputs,       net->spans,
                       layer->source_count, layer->bits};
    if (!net->monitor || !net->monitor->on_progress)
        kernel_multiply(net->kernel, &product, net->outputs);
    else if (!multiply_in_turns(net, &product))
        return;
    Activation activation = {layer->scales, layer->units, net->activation, layer->shift,
                             (uint32_t)net->activation_size - 1};
    if (index + 1 < net->layer_count)
        activate(&activation, net->outputs, frame_of(output, output->frame_count - 1));
    else
        make_logits(&activation, net->outputs);
}

void net_begin(Net *net) {
    net->next = net->ended = 0;
    for (uint32_t i = 0; i <= net->layer_count; i++)
        net->tensors[i].frame_count = 0;
}

static void run_layers(Net *net, uint32_t count) {
    net_begin(net);
    net_push(net);
    for (uint32_t i = 0; i < count; i++)
        run_layer(net, i);
}

int32_t *net_run(Net *net) {
    run_layers(net, net->layer_count);
    return net->outputs;
}

/* Of 8-bit weights. The kernel would work out fifteen more. */
static int32_t first_sum(const uint8_t *column, const uint8_t *values, uint32_t count) {
    int32_t sum = 0;
    for (const uint8_t *end = values + count; values < end; values++, column += KERNEL_BLOCK)
        if (*values)
            sum += times_small(*column - 128, *values);
    return sum;
}

int32_t net_first_logit(Net *net) {
    const Layer *last = &net->layers[net->layer_count - 1];
    run_layers(net, net->layer_count - 1);
    gather_inputs(net, last, 0);
    const uint8_t *column = last->weights;
    int32_t logit = 0;
    for (const Span *span = net->spans; span < net->spans + last->source_count; span++) {
        if (span->values)
            logit += first_sum(column, span->values, span->count);
        column += span->count * KERNEL_BLOCK;
    }
    make_logits(&(Activation){last->scales, 1, NULL, last->shift, 0}, &logit);
    return logit;
}

uint8_t *net_next_input(Net *net) {
    return frame_of(&net->tensors[0], net->tensors[0].frame_count);
}

void net_push(Net *net) {
    net->tensors[0].frame_count++;
}

void net_end(Net *net) {
    net->ended = 1;
}

static int has_inputs(const Net *net, uint32_t index) {
    const Layer *layer = &net->layers[index];
    int32_t at = net->tensors[index + 1].frame_count * (int32_t)layer->stride;
    return at + (index < net->ended ? 0 : layer->lookahead) < net->tensors[index].frame_count;
}

/* Always runs the last layer that has its inputs, which keeps the rings short. */
const int32_t *net_pull(Net *net) {
    for (;;) {
        if (has_inputs(net, net->next)) {
            run_layer(net, net->next);
            if (net->next + 1 == net->layer_count)
                return net->outputs;
            net->next++;
        } else if (net->next && net->next >= net->ended) {
            net->next--;
        } else if (net->ended && net->ended < net->layer_count) {
            net->next = net->ended++;
        } else {
            return NULL;
        }
    }
}
