/* Baseline and centre line by expectation-maximization, then rotation, slant and scale. */
#include "layout/phrase.h"

#define MAX_TURNS 80
#define FULL_WEIGHT 16
#define FAR_X 400 /* in sixteens; these two keep the sums in range */
#define FAR_Y 800

enum { TOPS, BOTTOMS };

/* Where the pen turned from rising to falling and back, or began or ended doing so. */
typedef struct {
    Point points[2][MAX_TURNS];
    uint32_t counts[2];
    int32_t swing_sum, swing_squares;
} Turns;

/* y = level + slope * (x - centre) / 1024, for the centre line and the baseline. */
typedef struct {
    int32_t levels[2], slope, centre;
} Guides;

static void add_turn(Turns *turns, uint32_t side, Point point) {
    if (turns->counts[side] < MAX_TURNS)
        turns->points[side][turns->counts[side]++] = point;
}

static void add_swing(Turns *turns, Point top, Point bottom) {
    int32_t swing = least(point_y(bottom) - point_y(top), LARGEST_SWING);
    turns->swing_sum += swing;
    turns->swing_squares += swing * swing;
}

static void find_turns(Turns *turns, const Point *point, const Point *end) {
    Point top = *point, bottom = *point;
    int32_t heading = 0;
    for (; point < end; point++) {
        int32_t y = point_y(*point);
        if (heading <= 0 && y > point_y(top) + SMALLEST_SWING) {
            add_turn(turns, TOPS, top);
            if (heading)
                add_swing(turns, top, bottom);
            heading = 1;
            bottom = *point;
        } else if (heading >= 0 && y < point_y(bottom) - SMALLEST_SWING) {
            add_turn(turns, BOTTOMS, bottom);
            if (heading)
                add_swing(turns, top, bottom);
            heading = -1;
            top = *point;
        }
        if (heading <= 0 && y < point_y(top))
            top = *point;
        if (heading >= 0 && y > point_y(bottom))
            bottom = *point;
    }
    if (heading) {
        add_turn(turns, heading > 0 ? BOTTOMS : TOPS, heading > 0 ? bottom : top);
        add_swing(turns, top, bottom);
    }
}

static int32_t levelled_y(const Guides *guides, Point point) {
    return point_y(point) - (guides->slope * (point_x(point) - guides->centre) >> 10);
}

/* Starts each guide among the turns of the small letters, which lie inside all the others. */
static void guess_levels(Guides *guides, const Turns *turns) {
    int32_t heights[MAX_TURNS];
    for (uint32_t side = TOPS; side <= BOTTOMS; side++) {
        for (uint32_t i = 0; i < turns->counts[side]; i++)
            heights[i] = levelled_y(guides, turns->points[side][i]);
        guides->levels[side] =
            quantile(heights, turns->counts[side], side == TOPS ? TOPS_QUANTILE : BOTTOMS_QUANTILE);
    }
}

/* One round. A turn belongs to its guide less the further off it is, and not at all beyond `reach`
 * (an ascender or a descender); then the two parallel guides are fitted by least squares. */
static void refit_guides(Guides *guides, const Turns *turns, int32_t reach, int32_t prior_slope) {
    int32_t falloff = ratio(FULL_WEIGHT, reach, 12), xx = 0, xy = 0;
    for (uint32_t side = TOPS; side <= BOTTOMS; side++) {
        int32_t weights = 0, x_sum = 0, y_sum = 0;
        for (uint32_t i = 0; i < turns->counts[side]; i++) {
            Point point = turns->points[side][i];
            int32_t x = clamp((point_x(point) - guides->centre) >> 4, -FAR_X, FAR_X);
            int32_t y = clamp(levelled_y(guides, point) - guides->levels[side], -FAR_Y, FAR_Y);
            int32_t weight = most(FULL_WEIGHT - (falloff * magnitude(y) >> 12), 0);
            weights += weight;
            x_sum += x * weight;
            y_sum += y * weight;
            xx += x * weight * x;
            xy += x * weight * y;
        }
        int32_t mean_x = ratio(x_sum, weights, 0);
        xx -= x_sum * mean_x;
        xy -= y_sum * mean_x;
        guides->levels[side] += ratio(y_sum, weights, 0);
    }
    /* x is in sixteens, so the slope of y on it is 16 times too large. */
    int32_t prior = SLOPE_PRIOR * FULL_WEIGHT / 256,
            pull = (prior_slope - guides->slope) * prior / 64;
    guides->slope =
        clamp(guides->slope + ratio(xy + pull, xx + prior, 6), -STEEPEST_GUIDE, STEEPEST_GUIDE);
}

static void fit_guides(Guides *guides, const Turns *turns, int32_t swing, int32_t prior_slope) {
    guides->slope = prior_slope;
    guess_levels(guides, turns);
    refit_guides(guides, turns, WHOLE_REACH, prior_slope);
    guess_levels(guides, turns);
    for (int round = 0; round < GUIDE_ROUNDS; round++)
        refit_guides(guides, turns, swing / 2 + 1, prior_slope);
}

/* The mean lean of the moves that are nearly upright once `slant` is taken out. */
static int32_t refit_slant(const Phrase *phrase, int32_t slant) {
    int32_t lean = 0, climb = SLANT_PRIOR; /* little ink is little evidence */
    for (uint32_t stroke = 0, i = 0; stroke < phrase->stroke_count; stroke++)
        for (i++; i < phrase->stroke_ends[stroke]; i++) {
            int32_t dx = point_x(phrase->points[i]) - point_x(phrase->points[i - 1]);
            int32_t dy = point_y(phrase->points[i]) - point_y(phrase->points[i - 1]);
            int32_t rise = magnitude(dy), aside = (dy < 0 ? dx : -dx) * 16 - (slant >> 6) * rise;
            if (magnitude(aside) < UPRIGHT_LEAN * rise) {
                lean += aside;
                climb += rise;
            }
        }
    return clamp(slant + ratio(lean, climb, 6), -BACKWARD_SLANT, FORWARD_SLANT);
}

void phrase_normalize(Phrase *phrase, int32_t size) {
    Posture *posture = &phrase->posture;
    Turns turns;
    Guides guides = {{0, 0}, 0, 0};
    turns.counts[TOPS] = turns.counts[BOTTOMS] = 0;
    turns.swing_sum = turns.swing_squares = 0;
    for (uint32_t i = 0, start = 0; i < phrase->stroke_count; start = phrase->stroke_ends[i++]) {
        find_turns(&turns, phrase->points + start, phrase->points + phrase->stroke_ends[i]);
        guides.centre =
            most(guides.centre, point_x(phrase->points[phrase->stroke_ends[i] - 1]) / 2);
    }
    int32_t swing = turns.swing_sum ? turns.swing_squares / turns.swing_sum : SAMPLED_SIZE;
    interrupted(phrase->monitor);
    fit_guides(&guides, &turns, swing, posture->slope);

    /* The guides jump between small and tall letters in a short word; the mean swing does not. */
    int32_t core = clamp(guides.levels[BOTTOMS] - guides.levels[TOPS], swing / LEAST_CORE,
                         part(swing, MOST_CORE));
    int32_t unit = (CORE_SAY * core + SWING_SAY * swing) * size / (SAMPLED_SIZE / 2);
    int32_t evidence = (int32_t)(turns.counts[TOPS] + turns.counts[BOTTOMS]) + 1;
    int32_t carried = least(posture->evidence, CARRIED_EVIDENCE);
    posture->unit = most(unit + (posture->unit - unit) * carried / (carried + evidence), 1);
    posture->evidence = carried + evidence;
    posture->slope = guides.slope;
    for (uint32_t pass = 0; pass < 2 && !interrupted(phrase->monitor); pass++)
        posture->slant = refit_slant(phrase, posture->slant);
    interrupted(phrase->monitor);

    /* Two shears make the rotation: the first levels the line, and the slant takes in the other. */
    int32_t scale =
        clamp(ratio(size * 16 * UNIT / SAMPLED_SIZE, posture->unit, 8), LEAST_SCALE, MOST_SCALE);
    int32_t middle = (guides.levels[TOPS] + guides.levels[BOTTOMS]) >> 1;
    for (Point *point = phrase->points; point < phrase->points + phrase->point_count; point++) {
        int32_t y = levelled_y(&guides, *point) - middle;
        int32_t x = point_x(*point) + (y * posture->slant >> 10);
        *point = point_at(x * scale >> 8, y * scale >> 8);
    }
}
