/* Text or drawing, and which way up: the page net's opinion of each stroke among its neighbours.
 *
 * The net goes over the strokes twice. The second time, turned writing stands upright, drawings
 * no longer distort the size of the letters, and each stroke is told what its neighbours are. */
#include "page/stroke_features.h"
#include "page/tuning.h"

/* The cheapest way of turning the strokes so far, for each turn of the last. */
typedef struct {
    int32_t costs[TURNS];
} Turning;

static uint32_t cheapest_turn(const Turning *turning) {
    uint32_t best = 0;
    for (uint32_t turn = 1; turn < TURNS; turn++)
        best = turning->costs[turn] < turning->costs[best] ? turn : best;
    return best;
}

/* A step of Viterbi's recursion. Until choose_turns, `turn` has two bits for each of the stroke's
 * turns: the turn before it. */
static void weigh_turns(Turning *turning, Footprint *stroke, const int32_t *logits) {
    uint32_t best = cheapest_turn(turning);
    int32_t floor = turning->costs[best], change = stroke->joins ? TURN_IN_LINE_COST : TURN_COST;
    int32_t total = log_sum(logits, TURNS), say = stroke->verdict * (3 + least(stroke->swings, 9));
    stroke->turn = 0;
    for (uint32_t turn = 0; turn < TURNS; turn++) {
        int32_t kept = turning->costs[turn] - floor;
        stroke->turn |= (uint8_t)((kept > change ? best : turn) << 2 * turn);
        turning->costs[turn] =
            least(kept, change) + least(total - logits[turn], MOST_TURN_EVIDENCE) * say / 32;
    }
}

static void choose_turns(Sheet *sheet, const Turning *turning) {
    uint32_t turn = cheapest_turn(turning);
    for (Footprint *stroke = sheet->footprints + sheet->count; stroke-- > sheet->footprints;) {
        uint32_t before = stroke->present ? stroke->turn >> 2 * turn & 3u : turn;
        stroke->turn = (uint8_t)turn;
        turn = before;
    }
}

/* Of a joined word's size and shape. The net takes a few of these for wavy lines. */
static int is_wordlike(const Footprint *stroke) {
    int32_t size = size_of_log(stroke->nearby_size), height = footprint_height(stroke);
    return stroke->swings >= WORD_SWINGS && height > size / 3 && height < part(size, TIDY_HEIGHT) &&
           footprint_width(stroke) > height;
}

static void hear_net(Footprint *stroke, const int32_t *logits) {
    uint32_t role = ROLE_DRAWING;
    for (uint32_t other = role + 1; other < NET_ROLES; other++)
        role = logits[other] > logits[role] ? other : role;
    int32_t favour = role == ROLE_DRAWING && is_wordlike(stroke) ? WORD_FAVOUR : 0;
    uint32_t chance =
        probability_of(most(log_sum(logits, NET_ROLES) - logits[ROLE_TEXT] - favour, 0));
    stroke->verdict = (uint8_t)((chance * FULL_BELIEF + 0x8000) >> 16);
    stroke->role =
        (uint8_t)(logits[role] > logits[ROLE_TEXT] + TEXT_FAVOUR + favour ? role : ROLE_TEXT);
    stroke->joins = logits[JOINS_OUTPUT] > JOIN_LOGIT;
}

static uint32_t next_present(const Sheet *sheet, uint32_t stroke) {
    while (stroke < sheet->count && !sheet->footprints[stroke].present)
        stroke++;
    return stroke;
}

static void run_net(Sheet *sheet, Net *net, uint32_t first, uint32_t end, Turning *turning) {
    uint32_t shown = next_present(sheet, first), before = shown, judged = shown;
    for (net_begin(net); !net->ended && !interrupted(sheet->monitor);) {
        if (shown < end) {
            stroke_features(sheet, shown, before, (StrokeFeatures *)net_next_input(net));
            net_push(net);
            before = shown;
            shown = next_present(sheet, shown + 1);
        } else {
            net_end(net);
        }
        for (const int32_t *logits; judged < end && (logits = net_pull(net)) != NULL;) {
            hear_net(&sheet->footprints[judged], logits);
            if (turning)
                weigh_turns(turning, &sheet->footprints[judged], logits + TURN_OUTPUTS);
            judged = next_present(sheet, judged + 1);
        }
    }
}

void prepare_first_look(Sheet *sheet) {
    sheet->turn = 0;
    sheet->knows_roles = 0;
    for (uint32_t i = 0; i < sheet->count; i++)
        sheet->footprints[i] =
            (Footprint){.present = !stroke_is_empty(sheet->ink, sheet->first + i),
                        .belief = FULL_BELIEF,
                        .line = NONE};
    measure_footprints(sheet);
    measure_sizes(sheet);
}

int take_first_look(Sheet *sheet, Net *net) {
    Turning turning = {{0, TURNED_COST, TURNED_COST, TURNED_COST}};
    run_net(sheet, net, 0, sheet->count, &turning);
    choose_turns(sheet, &turning);
    int is_plain = 1;
    for (Footprint *one = sheet->footprints; one < sheet->footprints + sheet->count; one++) {
        one->belief = one->verdict;
        is_plain &= !one->present || (!one->turn && one->verdict >= PLAIN_BELIEF);
    }
    return is_plain;
}

void look_around_stroke(Sheet *sheet, Net *net, uint32_t stroke) {
    run_net(sheet, net, (uint32_t)most((int32_t)stroke - DOUBT_CONTEXT, 0),
            (uint32_t)least((int32_t)stroke + 1 + DOUBT_CONTEXT, (int32_t)sheet->count), NULL);
}

void prepare_second_look(Sheet *sheet, uint32_t turn) {
    sheet->turn = turn;
    sheet->knows_roles = 1;
    for (uint32_t i = 0; i < sheet->count; i++)
        sheet->footprints[i].present =
            sheet->footprints[i].turn == turn && !stroke_is_empty(sheet->ink, sheet->first + i);
    measure_footprints(sheet);
    measure_sizes(sheet);
}

void take_second_look(Sheet *sheet, Net *net) {
    run_net(sheet, net, 0, sheet->count, NULL);
}
