#include "page/page.h"

#include "page/tuning.h"

#define STROKE_BYTES (sizeof(Footprint) + sizeof(uint16_t) + sizeof(Line) / STROKES_A_LINE)
#define FIXED_BYTES (sizeof(Page) + 4 * sizeof(void *))

uint32_t page_size(uint32_t strokes) {
    return (uint32_t)(FIXED_BYTES + strokes * STROKE_BYTES);
}

Page *page_begin(Arena arena, uint32_t strokes, Net *net, Monitor *monitor, const inkrom_ink *ink,
                 uint8_t *roles) {
    /* No more is touched than the ink needs. */
    uint32_t used = strokes < ink->stroke_count ? strokes : ink->stroke_count;
    uint32_t lines = (uint32_t)least((int32_t)used, (int32_t)strokes / STROKES_A_LINE);
    Page *page = ARENA_ARRAY(&arena, Page, 1);
    *page = (Page){.net = net, .roles = roles, .capacity = used};
    page->sheet = (Sheet){.ink = ink, .monitor = monitor, .line_capacity = lines};
    page->sheet.lines = ARENA_ARRAY(&arena, Line, lines);
    page->sheet.footprints = ARENA_ARRAY(&arena, Footprint, used);
    page->members = ARENA_ARRAY(&arena, uint16_t, used);
    return page;
}

/* Sheets
 * ------ */

/* A sheet that cannot hold the rest of the ink ends at the pen's longest jump near its limit. */
static uint32_t sheet_length(const inkrom_ink *ink, uint32_t first, uint32_t limit) {
    if (ink->stroke_count - first <= limit)
        return ink->stroke_count - first;
    uint32_t best = limit;
    int32_t longest = -1;
    for (uint32_t count = limit; count > limit - limit / 4; count--) {
        uint32_t next = stroke_start(ink, first + count);
        if (!next || stroke_is_empty(ink, first + count))
            continue;
        const inkrom_point *to = &ink->points[next];
        int32_t jump = distance(to->x - to[-1].x, to->y - to[-1].y);
        best = jump > longest ? count : best;
        longest = most(longest, jump);
    }
    return best;
}

int is_better_ruled(const inkrom_ink *ink, uint32_t strokes, Monitor *monitor) {
    if (ink->stroke_count <= strokes || ink->stroke_count > RULED_STROKES)
        return 0;
    Box all = {INT16_MAX, INT16_MAX, INT16_MIN, INT16_MIN}, earlier = all;
    uint32_t returning = 0;
    for (uint32_t i = 0, left = strokes; i < ink->stroke_count && !interrupted_at(monitor, i);
         i++) {
        if (!left--) {
            earlier = all;
            left = strokes - 1;
        }
        if (stroke_is_empty(ink, i))
            continue;
        const inkrom_point *point = &ink->points[stroke_start(ink, i)];
        /* A sheet's last line may go on in the next. */
        returning += i >= strokes && point->x < earlier.right &&
                     point->y < earlier.bottom - box_height(&earlier) / 8;
        box_include(&all, point->x, point->y);
    }
    return returning > RETURNING_STROKES;
}

/* The turn that most of what is left is written in. */
static uint32_t take_turn(Page *page) {
    uint32_t counts[TURNS] = {0}, best = 0;
    for (uint32_t i = 0; i < page->sheet.count; i++)
        counts[page->sheet.footprints[i].turn] +=
            page->turns_left >> page->sheet.footprints[i].turn & 1;
    for (uint32_t turn = 0; turn < TURNS; turn++) {
        best = counts[turn] > counts[best] ? turn : best;
        page->turns_left &= ~((uint32_t)!counts[turn] << turn);
    }
    page->turns_left &= ~(1u << best);
    return best;
}

static void report_roles(Page *page) {
    const Sheet *sheet = &page->sheet;
    for (uint32_t i = 0; page->roles && i < sheet->count; i++) {
        const Footprint *stroke = &sheet->footprints[i];
        if (stroke->present)
            page->roles[sheet->first + i] = stroke->role == ROLE_STRUCK    ? INKROM_ROLE_STRUCK
                                            : stroke->role == ROLE_DRAWING ? INKROM_ROLE_DRAWING
                                                                           : INKROM_ROLE_WRITING;
    }
}

/* A stroke or two with few turns are a character, however large. They have no neighbours to tell
 * the net anything. */
static int is_one_character(const Sheet *sheet) {
    uint32_t swings = 0;
    for (uint32_t i = 0; i < sheet->count; i++)
        swings += sheet->footprints[i].swings;
    return sheet->ink->stroke_count <= SIMPLE_STROKES && swings < SIMPLE_SWINGS;
}

/* So are a few strokes in which nothing else was found. */
static int may_be_one_character(const Sheet *sheet) {
    int found = 0;
    for (uint32_t i = 0; i < sheet->count; i++)
        found |= sheet->footprints[i].line != NONE;
    return sheet->ink->stroke_count <= CHARACTER_STROKES && !found;
}

static void make_one_line(Page *page) {
    Sheet *sheet = &page->sheet;
    sheet->lines[0] = (Line){.size = 1, .first = NONE, .above = NONE, .below = NONE};
    sheet->line_count = 1;
    page->turns_left = 0;
    for (uint32_t i = 0; i < sheet->count; i++)
        if (sheet->footprints[i].present) {
            add_to_line(sheet, i, sheet->lines);
            sheet->lines[0].letters++;
        }
}

/* Lays out the next turn of the sheet, or the next sheet. Returns 0 if there is none. */
static int turn_sheet(Page *page) {
    Sheet *sheet = &page->sheet;
    int is_plain = 0, is_new = !page->turns_left;
    if (is_new) {
        sheet->first += sheet->count;
        if (!(sheet->count = sheet_length(sheet->ink, sheet->first, page->capacity)))
            return 0;
        prepare_first_look(sheet);
        if (is_one_character(sheet)) {
            make_one_line(page);
            return 1;
        }
        is_plain =
            (page->glances && take_glance(sheet, page->net)) || take_first_look(sheet, page->net);
        page->turns_left = is_plain ? 0 : (1 << TURNS) - 1;
    }
    if (!is_plain && !interrupted(sheet->monitor)) {
        prepare_second_look(sheet, take_turn(page));
        take_second_look(sheet, page->net);
    }
    if (interrupted(sheet->monitor))
        return 0;
    find_sheet_lines(sheet, is_new);
    if (may_be_one_character(sheet)) {
        prepare_first_look(sheet);
        make_one_line(page);
    }
    apply_annotations(sheet);
    find_columns(sheet);
    report_roles(page);
    return !interrupted(sheet->monitor);
}

/* Lines
 * ----- */

/* Lists the line's strokes of writing, or those of its marker, and returns a bit for each role. */
static uint32_t list_strokes(const Sheet *sheet, const Line *line, int of_marker, uint16_t *members,
                             StrokeSet *set, uint32_t *belief) {
    uint32_t roles = 0, verdicts = 0;
    *set = (StrokeSet){.first = sheet->first, .members = members};
    for (uint32_t i = line->first; i <= line->last; i++) {
        const Footprint *stroke = &sheet->footprints[i];
        if (stroke->present && stroke->line == line - sheet->lines &&
            (of_marker ? is_marker(stroke) : stroke->role == ROLE_TEXT)) {
            members[set->count++] = (uint16_t)i;
            roles |= 1u << stroke->role;
            verdicts += stroke->verdict;
        }
    }
    *belief = set->count ? verdicts * 1000 / (set->count * FULL_BELIEF) : 0;
    return roles;
}

/* The normalizer takes out a slight slope, as the nets were trained with. */
static View view_of(const Sheet *sheet, const Line *line) {
    View view = {VIEW_UNIT, 0};
    if (magnitude(line->slope) > SLIGHT_SLOPE) {
        view.cos = (VIEW_UNIT << 8) / distance(256, line->slope);
        view.sin = view.cos * line->slope >> 8;
    }
    for (uint32_t turn = 0; turn < sheet->turn; turn++)
        view = (View){-view.sin, view.cos};
    return view;
}

const PageLine *page_next(Page *page) {
    Sheet *sheet = &page->sheet;
    PageLine *line = &page->line;
    while (!(page->last = next_line(sheet, page->last)))
        if (!turn_sheet(page))
            return NULL;
    list_strokes(sheet, page->last, 0, page->members, &line->writing, &line->belief);
    line->writing.view = view_of(sheet, page->last);
    uint32_t doubt, roles = list_strokes(sheet, page->last, 1, page->members + line->writing.count,
                                         &line->marker_strokes, &doubt);
    line->marker = !roles                          ? MARKER_NONE
                   : !(roles >> ROLE_CHECKBOX & 1) ? MARKER_BULLET
                   : roles >> ROLE_TICK & 1        ? MARKER_CHECKED
                                                   : MARKER_UNCHECKED;
    line->marker_confidence = (1000 - doubt) * SUREST_MARKER / 1000;
    page->block_count += (uint32_t)starts_block(sheet, page->last);
    line->block = page->block_count - 1;
    line->turn = sheet->turn;
    return line;
}
