/* Strokes to pieces in reading order: joined letters are cut apart, and dots, bars and late
 * additions are put back where they stand. */
#include "layout/phrase.h"

/* Cutting
 * ------- */

/* Finds the next downstroke from point *top on: sets *top to its start, and returns its end, or 0
 * if there is none up to `last`. */
static uint32_t next_downstroke(const Point *points, uint32_t *top, uint32_t last) {
    uint32_t i = *top;
    for (; i <= last && point_y(points[i]) < point_y(points[*top]) + DESCENT; i++)
        if (point_y(points[i]) <= point_y(points[*top]))
            *top = i;
    if (i > last)
        return 0;
    uint32_t bottom = i;
    for (; i <= last && point_y(points[i]) > point_y(points[bottom]) - DESCENT / 2; i++)
        if (point_y(points[i]) > point_y(points[bottom]))
            bottom = i;
    return bottom;
}

/* Where the link from point `from` to point `to` passes between the ink before and after it; 0 if
 * those overlap. */
static uint32_t cut_in_link(const Point *points, uint32_t first, uint32_t from, uint32_t to,
                            uint32_t last) {
    int32_t before = INT32_MIN, after = INT32_MAX;
    for (uint32_t i = first; i <= from; i++)
        before = most(before, point_x(points[i]));
    for (uint32_t i = to; i <= last && i < to + CUT_LOOKAHEAD; i++)
        after = least(after, point_x(points[i]));
    if (after - before < (from == first ? LEAD_IN : -CUT_OVERLAP))
        return 0;
    int32_t between = from == first ? after - CUT_OVERLAP : (before + after) >> 1;
    while (from < to && point_x(points[from]) < between)
        from++;
    return from;
}

static void box_points(Box *box, const Point *point, const Point *last) {
    Box found = {point_x(*point), point_y(*point), point_x(*point), point_y(*point)};
    while (point++ < last)
        box_include(&found, point_x(*point), point_y(*point));
    *box = found;
}

/* Where to end the piece that starts at `first`. */
static uint32_t piece_end(const Point *points, uint32_t first, uint32_t last, int cut_before) {
    uint32_t from = first, top = first, bottom;
    for (; (bottom = next_downstroke(points, &top, last)) != 0; from = top = bottom) {
        uint32_t cut =
            from > first || !cut_before ? cut_in_link(points, first, from, top, last) : 0;
        if (cut > first && cut < last)
            return cut;
    }
    return last;
}

/* Ordering
 * -------- */

static int is_mark(const Box *box) {
    return box_height(box) < TALLEST_MARK ||
           (box_height(box) < UNIT && box->bottom < -ACCENT_RISE) ||
           (box_height(box) < UNIT && box_width(box) > 2 * box_height(box) && box->bottom < 0);
}

/* A mark follows the piece that passes nearest to it, sideways distance counting more. */
static uint32_t place_of_mark(const Phrase *phrase, const Box *mark) {
    /* A bar runs on to the right, often across the next letter. */
    int32_t x = mark->left + part(box_width(mark), BAR_ANCHOR), y = box_centre_y(mark),
            best = INT32_MAX;
    uint32_t host = 0;
    for (uint32_t i = phrase->piece_count; i--;) {
        const Piece *piece = &phrase->pieces[i];
        if (TRAILING_WEIGHT * most(piece->box.left - x, x - piece->box.right) >= best)
            continue;
        /* Marks trail their letters, which are mostly narrow. */
        int32_t handicap = part(box_width(&piece->box), WIDTH_HANDICAP) +
                           (i + 1 < phrase->piece_count) * EARLIER_HANDICAP;
        for (uint32_t p = piece->first; p <= piece->last; p++) {
            int32_t dx = x - point_x(phrase->points[p]), dy = y - point_y(phrase->points[p]);
            int32_t apart =
                distance(dx * (dx < 0 ? LEADING_WEIGHT : TRAILING_WEIGHT), dy) + handicap;
            if (apart < best) {
                best = apart;
                host = i;
            }
        }
    }
    return host + (mark->right > phrase->pieces[host].box.left - ORDER_PLAY);
}

/* The order of writing stands, unless the pen went back. */
static uint32_t place_of_stroke(const Phrase *phrase, const Box *stroke, const Box *first_piece) {
    uint32_t place = phrase->piece_count;
    if (place && is_mark(stroke) &&
        stroke->left + part(box_width(stroke), BAR_ANCHOR) <
            box_centre_x(&phrase->pieces[place - 1].box))
        return place_of_mark(phrase, stroke);
    while (place && phrase->pieces[place - 1].box.left > box_centre_x(first_piece) + ORDER_PLAY)
        place--;
    return place;
}

static void add_stroke(Phrase *phrase, uint32_t stroke, int32_t cut_width) {
    uint32_t start = stroke ? phrase->stroke_ends[stroke - 1] : 0, place = 0;
    uint32_t last = phrase->stroke_ends[stroke] - 1u, first = start;
    Box whole;
    box_points(&whole, phrase->points + start, phrase->points + last);
    do {
        int room = phrase->piece_count + phrase->stroke_count - stroke <
                   usable(phrase->is_small, MAX_PIECES, SMALL_ROOM_PIECES);
        uint32_t end = room && box_width(&whole) > cut_width
                           ? piece_end(phrase->points, first, last, first > start)
                           : last;
        Piece piece = {
            whole, (uint16_t)first, (uint16_t)end, (uint8_t)stroke, first > start, end < last, 0};
        if (piece.cut_before || piece.cut_after)
            box_points(&piece.box, phrase->points + first, phrase->points + end);
        place = piece.cut_before ? place + 1 : place_of_stroke(phrase, &whole, &piece.box);
        for (uint32_t i = phrase->piece_count++; i > place; i--)
            phrase->pieces[i] = phrase->pieces[i - 1];
        phrase->pieces[place] = piece;
        first = end;
    } while (first < last);
}

static void measure_gaps(Phrase *phrase) {
    int32_t open[MAX_PIECES], edge = INT32_MAX;
    uint32_t count = 0;
    for (uint32_t i = phrase->piece_count; i--;)
        phrase->pieces[i].gap = edge = least(edge, phrase->pieces[i].box.left);
    for (Piece *piece = phrase->pieces; piece < phrase->pieces + phrase->piece_count; piece++) {
        piece->gap -= edge;
        edge = most(edge, piece->box.right);
        if (piece->gap > 0)
            open[count++] = piece->gap;
    }
    phrase->narrow_gap = quantile(open, count, NARROW_QUANTILE);
    phrase->wide_gap = quantile(open, count, WIDE_QUANTILE);
}

void phrase_cut(Phrase *phrase, int32_t cut_width) {
    phrase->piece_count = 0;
    for (uint32_t stroke = 0; stroke < phrase->stroke_count; stroke++)
        add_stroke(phrase, stroke, cut_width);
    measure_gaps(phrase);
}
