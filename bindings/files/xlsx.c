/* Reads the values of an xlsx workbook (ECMA-376), a sheet at a time. */
#include "files/files.h"

#include <expat.h>
#include <stdlib.h>
#include <string.h>
#include <zip.h>

enum { YEAR_ONLY = CELL_FORMULA + 1 }; /* a date of which only the year is shown */

typedef struct xlsx_reader xlsx_reader;
typedef void start_handler(xlsx_reader *r, const char *tag, const char **attributes);
typedef void end_handler(xlsx_reader *r, const char *tag);

/* It owns all that is open, so that a jump out of any call leaks nothing. */
struct xlsx_reader {
    file_book *book;
    zip_t *zip;
    zip_file_t *member;
    XML_Parser parser;
    size_t unpacked;
    start_handler *start;
    end_handler *end;

    rc_map parts; /* a part's name -> its zip_uint64_t index */
    const char *folder, *workbook, *strings_part, *styles_part;
    file_sheet **sheets_end;
    file_bytes strings; /* file_cell */
    file_bytes styles;  /* a cell_type, or YEAR_ONLY, for each cell style */
    rc_map formats;     /* number format id -> its code */
    bool shared_loaded, in_cell_styles, from_1904;
    bool asks_for_calculation, has_results; /* of formulas, other than zero */

    file_sheet *sheet;
    file_bytes text, value, cells;
    file_bytes *collecting; /* the text of a string, the value of a cell, or NULL */
    bool phonetic, raised, has_formula, has_value;
    bool is_inline; /* the cell's type says that its value is its own string */
    uint32_t line, column;
    unsigned long style;
    char type;
};

static const char *local_name(const char *name)
{
    const char *colon = strchr(name, ':');
    return colon ? colon + 1 : name;
}

static bool is(const char *a, const char *b)
{
    return *a == *b && strcmp(a, b) == 0;
}

static const char *attribute(const char **attributes, const char *name)
{
    for (; *attributes; attributes += 2)
        if (is(local_name(attributes[0]), name))
            return attributes[1];
    return "";
}

static bool is_set(const char **attributes, const char *name)
{
    return is(attribute(attributes, name), "1") || is(attribute(attributes, name), "true");
}

static char *keep(xlsx_reader *r, const char *text)
{
    return rc_copy(&r->book->arena, text, strlen(text));
}

static bool damaged(file_book *book)
{
    return book_fail(book, NULL,
                     "the workbook is cut off or damaged; download it again, or open it in a "
                     "spreadsheet program and save it");
}

static void on_start(void *reader, const char *tag, const char **attributes)
{
    xlsx_reader *r = reader;
    if (!r->book->failed)
        r->start(r, local_name(tag), attributes);
}

static void on_end(void *reader, const char *tag)
{
    xlsx_reader *r = reader;
    r->collecting = NULL;
    if (r->end && !r->book->failed)
        r->end(r, local_name(tag));
}

static void on_text(void *reader, const char *text, int length)
{
    xlsx_reader *r = reader;
    if (r->collecting && r->collecting->size > FILE_MOST_CELL_BYTES)
        book_fail(r->book, NULL, "a cell is longer than the limit of %d KB; shorten it",
                  FILE_MOST_CELL_BYTES >> 10);
    else if (r->collecting)
        bytes_add(r->collecting, r->book->arena.memory, text, (size_t)length);
}

/* No workbook has one, and its entities could expand without bound. */
static void on_doctype(void *reader, const char *name, const char *system, const char *public,
                       int has_subset)
{
    (void)name, (void)system, (void)public, (void)has_subset;
    damaged(((xlsx_reader *)reader)->book);
    XML_StopParser(((xlsx_reader *)reader)->parser, XML_FALSE);
}

static void close_part(xlsx_reader *r)
{
    if (r->member)
        zip_fclose(r->member);
    if (r->parser)
        XML_ParserFree(r->parser);
    r->member = NULL;
    r->parser = NULL;
}

static bool feed(xlsx_reader *r)
{
    enum { STEP = 1 << 16 };
    for (zip_int64_t got = 1; got > 0 && !r->book->failed;) {
        void *buffer = XML_GetBuffer(r->parser, STEP);
        got = buffer ? zip_fread(r->member, buffer, STEP) : -1;
        if (got < 0 || XML_ParseBuffer(r->parser, (int)got, got == 0) != XML_STATUS_OK)
            return damaged(r->book);
        r->unpacked += (size_t)got;
        if (r->unpacked > book_most_unpacked(r->book->bytes.size))
            return book_fail_too_large(r->book);
    }
    return !r->book->failed;
}

static bool is_hex(char c)
{
    return c && strchr("0123456789abcdefABCDEF", c);
}

/* The one spelling of a part's name (ECMA-376 Part 2): small letters, no escapes, no dots. */
static const char *part_name(xlsx_reader *r, const char *folder, const char *target)
{
    rc_arena *arena = &r->book->arena;
    size_t length = *target == '/' || *target == '\\' ? 0 : strlen(folder);
    char *name = rc_alloc(arena, strlen(folder) + strlen(target) + 2);
    memcpy(name, folder, strlen(folder) + 1);
    size_t segment = length;
    for (const char *c = target;; c++) {
        char letter = *c;
        if (letter == '%' && is_hex(c[1]) && is_hex(c[2])) {
            letter = (char)strtol((const char[]){c[1], c[2], 0}, NULL, 16);
            c += 2;
        }
        if (letter && letter != '/' && letter != '\\') {
            name[length++] = (char)(letter >= 'A' && letter <= 'Z' ? letter - 'A' + 'a' : letter);
            continue;
        }
        name[length] = '\0';
        if (is(name + segment, "..")) {
            segment -= segment > 0;
            while (segment > 0 && name[segment - 1] != '/')
                segment--;
        } else if (length > segment && !is(name + segment, ".")) {
            name[length] = '/';
            segment = length + 1;
        }
        length = segment;
        if (!*c)
            break;
    }
    name[length - (length > 0)] = '\0';
    return name;
}

static void list_parts(xlsx_reader *r)
{
    rc_arena *arena = &r->book->arena;
    for (zip_uint64_t i = (zip_uint64_t)zip_get_num_entries(r->zip, 0); i-- > 0;) {
        const char *stored = zip_get_name(r->zip, i, 0);
        const char *name = part_name(r, "", stored ? stored : "");
        zip_uint64_t *index = rc_alloc(arena, sizeof *index);
        *index = i;
        *rc_map_at(&r->parts, arena, name, strlen(name)) = index;
    }
}

static const zip_uint64_t *find_part(const xlsx_reader *r, const char *name)
{
    return rc_map_get(&r->parts, name, strlen(name));
}

static bool parse(xlsx_reader *r, const char *part, start_handler *start, end_handler *end)
{
    zip_stat_t stat;
    close_part(r);
    if (!part)
        return damaged(r->book);
    const zip_uint64_t *index = find_part(r, part);
    if (!index || zip_stat_index(r->zip, *index, 0, &stat) != 0)
        return damaged(r->book);
    if (stat.size > book_most_unpacked(r->book->bytes.size))
        return book_fail_too_large(r->book);
    r->member = zip_fopen_index(r->zip, stat.index, 0);
    r->parser = XML_ParserCreate(NULL);
    if (!r->member || !r->parser)
        return damaged(r->book);
    r->start = start;
    r->end = end;
    XML_SetUserData(r->parser, r);
    XML_SetElementHandler(r->parser, on_start, on_end);
    XML_SetCharacterDataHandler(r->parser, on_text);
    XML_SetStartDoctypeDeclHandler(r->parser, on_doctype);
    bool sound = feed(r);
    close_part(r);
    return sound;
}

/* ---- The workbook's parts -------------------------------------------------------------------- */

static void start_relation(xlsx_reader *r, const char *tag, const char **attributes)
{
    const char *type = strrchr(attribute(attributes, "Type"), '/');
    const char *target = attribute(attributes, "Target");
    if (!is(tag, "Relationship") || !type)
        return;
    const char *part = part_name(r, r->folder, target);
    if (is(type, "/officeDocument"))
        r->workbook = part;
    else if (is(type, "/sharedStrings"))
        r->strings_part = part;
    else if (is(type, "/styles"))
        r->styles_part = part;
    for (file_sheet *sheet = r->book->sheets; sheet; sheet = sheet->next)
        if (is(sheet->relation, attribute(attributes, "Id")))
            sheet->part = part;
}

static void start_workbook(xlsx_reader *r, const char *tag, const char **attributes)
{
    r->asks_for_calculation |= is(tag, "calcPr") && is_set(attributes, "fullCalcOnLoad");
    r->from_1904 |= is(tag, "workbookPr") && is_set(attributes, "date1904");
    if (!is(tag, "sheet"))
        return;
    file_sheet *sheet = rc_alloc(&r->book->arena, sizeof *sheet);
    char *name = keep(r, attribute(attributes, "name"));
    xlsx_unescape(name);
    *sheet = (file_sheet){.book = r->book,
                          .name = name,
                          .relation = keep(r, attribute(attributes, "id")),
                          .is_hidden = strstr(attribute(attributes, "state"), "idden") != NULL};
    *r->sheets_end = sheet;
    r->sheets_end = &sheet->next;
}

static bool refuse_other_zip(xlsx_reader *r)
{
    if (find_part(r, "content.xml"))
        return book_fail(r->book, NULL,
                         "this is an OpenDocument file (.ods); save it as .xlsx or CSV");
    if (find_part(r, "xl/workbook.bin"))
        return book_fail(r->book, NULL,
                         "this is a binary workbook (.xlsb); save it as .xlsx or CSV");
    return find_part(r, "_rels/.rels") ||
           book_fail(r->book, NULL, "this is a zip archive, not a workbook; unpack it first");
}

bool xlsx_open(file_book *book)
{
    xlsx_reader *r = book->xlsx = rc_alloc(&book->arena, sizeof *r);
    *r = (xlsx_reader){.book = book, .folder = "", .workbook = "", .sheets_end = &book->sheets};
    zip_source_t *source = zip_source_buffer_create(book->bytes.data, book->bytes.size, 0, NULL);
    r->zip = source ? zip_open_from_source(source, ZIP_RDONLY, NULL) : NULL;
    if (!r->zip) {
        zip_source_free(source);
        return damaged(book);
    }
    list_parts(r);
    if (!refuse_other_zip(r) || !parse(r, "_rels/.rels", start_relation, NULL) ||
        !parse(r, r->workbook, start_workbook, NULL))
        return false;
    const char *slash = strrchr(r->workbook, '/'), *name = slash ? slash + 1 : r->workbook;
    r->folder = rc_copy(&book->arena, r->workbook, (size_t)(name - r->workbook));
    if (!book->sheets)
        return book_fail(book, NULL, "this is not a workbook; save the table as .xlsx or CSV");
    return parse(r, rc_format(&book->arena, "%s_rels/%s.rels", r->folder, name), start_relation,
                 NULL);
}

/* ---- Shared strings and styles --------------------------------------------------------------- */

static bool ends_with(const file_bytes *text, char byte)
{
    return text->size > 0 && text->data[text->size - 1] == byte;
}

static void start_text(xlsx_reader *r, const char *tag, const char **attributes)
{
    r->phonetic |= is(tag, "rPh");
    if (is(tag, "vertAlign"))
        r->raised = is(attribute(attributes, "val"), "superscript");
    r->collecting = is(tag, "t") && !r->phonetic ? &r->text : NULL;
    if (r->collecting && r->raised && ends_with(&r->text, XLSX_LOWER))
        r->text.size--; /* the last run goes on */
    else if (r->collecting && r->raised)
        bytes_add(&r->text, r->book->arena.memory, &(char){XLSX_RAISE}, 1);
}

static void end_text(xlsx_reader *r, const char *tag)
{
    if (r->raised && !r->phonetic && is(tag, "t"))
        bytes_add(&r->text, r->book->arena.memory, &(char){XLSX_LOWER}, 1);
    r->raised &= !is(tag, "r");
    r->phonetic &= !is(tag, "rPh");
}

static file_cell take_text(xlsx_reader *r, file_bytes *text)
{
    file_cell cell = xlsx_text(&r->book->arena, text->data, text->size);
    text->size = 0;
    return cell;
}

static void end_string(xlsx_reader *r, const char *tag)
{
    end_text(r, tag);
    if (is(tag, "si")) {
        file_cell cell = take_text(r, &r->text);
        bytes_add(&r->strings, r->book->arena.memory, &cell, sizeof cell);
    }
}

static uint8_t type_of_code(const char *code)
{
    bool has_year = false, has_month = false;
    for (; *code; code++) {
        if (*code == '%')
            return CELL_PERCENT;
        if (strchr("dDhH", *code) || strncmp(code, "mm", 2) == 0)
            return CELL_DATE;
        has_year |= *code == 'y' || *code == 'Y';
        has_month |= *code == 'm' || *code == 'M';
        if (*code == '"' || *code == '[')
            code += 1 + strcspn(code + 1, *code == '"' ? "\"" : "]");
        else if (strchr("\\_*", *code))
            code++;
        if (!*code)
            break;
    }
    return !has_year ? CELL_NUMBER : has_month ? CELL_DATE : YEAR_ONLY;
}

static cell_type type_of_built_in(long id)
{
    bool is_date = (id >= 14 && id <= 22) || (id >= 27 && id <= 36) || (id >= 45 && id <= 47) ||
                   (id >= 50 && id <= 58);
    return id == 9 || id == 10 ? CELL_PERCENT : is_date ? CELL_DATE : CELL_NUMBER;
}

static void start_style(xlsx_reader *r, const char *tag, const char **attributes)
{
    const char *id = attribute(attributes, "numFmtId");
    if (is(tag, "numFmt"))
        *rc_map_at(&r->formats, &r->book->arena, id, strlen(id)) =
            (void *)keep(r, attribute(attributes, "formatCode"));
    r->in_cell_styles |= is(tag, "cellXfs");
    if (!r->in_cell_styles || !is(tag, "xf"))
        return;
    const char *code = rc_map_get(&r->formats, id, strlen(id));
    long built_in = strtol(id, NULL, 10);
    uint8_t type = code ? type_of_code(code) : (uint8_t)type_of_built_in(built_in);
    bytes_add(&r->styles, r->book->arena.memory, &type, 1);
}

static void end_style(xlsx_reader *r, const char *tag)
{
    r->in_cell_styles &= !is(tag, "cellXfs");
}

/* ---- A sheet --------------------------------------------------------------------------------- */

static uint32_t column_of(const char *reference)
{
    uint32_t column = 0;
    for (const char *c = reference; *c >= 'A' && column <= FILE_MOST_COLUMNS; c++)
        column = 26 * column + (uint32_t)(*c - 'A' + 1);
    return column;
}

static uint32_t line_of(const char *reference)
{
    return (uint32_t)strtoul(reference + strcspn(reference, "0123456789"), NULL, 10);
}

static void start_cell(xlsx_reader *r, const char **attributes)
{
    uint32_t column = column_of(attribute(attributes, "r"));
    if (column ? column <= r->column || column > FILE_MOST_COLUMNS : r->column == FILE_MOST_COLUMNS)
        damaged(r->book);
    r->column = column ? column : r->column + 1;
    const char *type = attribute(attributes, "t");
    r->type = (char)(is(type, "str") ? 'i' : *type);
    r->style = strtoul(attribute(attributes, "s"), NULL, 10);
    r->is_inline = is(type, "inlineStr");
    r->has_formula = r->has_value = r->raised = false;
    r->text.size = r->value.size = 0;
}

static void add_merge(xlsx_reader *r, const char *range)
{
    const char *colon = strchr(range, ':');
    if (!colon)
        return;
    uint32_t left = column_of(range), right = column_of(colon + 1);
    file_merge merge = {.top = line_of(range),
                        .line = line_of(colon + 1),
                        .left = (uint16_t)(left - 1),
                        .right = (uint16_t)(right - 1)};
    if (left == 0 || left > right || right > FILE_MOST_COLUMNS)
        return;
    bytes_add(&r->sheet->merges, r->book->arena.memory, &merge, sizeof merge);
    if (merge.left > r->sheet->last_merged)
        r->sheet->last_merged = merge.left;
}

static void start_sheet(xlsx_reader *r, const char *tag, const char **attributes)
{
    if (is(tag, "c")) {
        start_cell(r, attributes);
    } else if (is(tag, "v")) {
        r->collecting = &r->value;
        r->has_value = true;
    } else if (is(tag, "f")) {
        r->has_formula = true;
    } else if (is(tag, "row")) {
        uint32_t line = (uint32_t)strtoul(attribute(attributes, "r"), NULL, 10);
        r->line = line ? line : r->line + 1;
        r->column = 0;
        r->cells.size = 0;
    } else if (is(tag, "mergeCell")) {
        add_merge(r, attribute(attributes, "ref"));
    } else {
        start_text(r, tag, attributes);
    }
}

static file_cell as_date(xlsx_reader *r, const char *stored, bool year_only)
{
    file_number serial =
        number_parse(&(file_cell){stored, (uint32_t)strlen(stored), 0, CELL_NUMBER});
    rc_text date = date_of_serial(serial.value, r->from_1904, year_only);
    if (!*date.text)
        date = rc_say("%s", stored);
    size_t length = strlen(date.text), size = strlen(stored) + 1;
    char *text = rc_alloc(&r->book->arena, length + 1 + size);
    memcpy(text, date.text, length + 1);
    memcpy(text + length + 1, stored, size);
    return (file_cell){.text = text, .length = (uint32_t)length, .type = CELL_DATE};
}

static file_cell cell_value(xlsx_reader *r)
{
    /* Some programs write both a value and a string. The cell's type says which of them counts. */
    bool takes_string = r->text.size > 0 && (r->is_inline || r->value.size == 0);
    file_cell cell = take_text(r, takes_string ? &r->text : &r->value);
    if (takes_string)
        r->type = 'i';
    if (r->has_formula && cell.length == 0 && !(r->has_value && r->type == 'i'))
        return (file_cell){.text = "=", .length = 1, .type = CELL_FORMULA};
    if (r->has_formula && r->asks_for_calculation && is(cell.text, "0"))
        return (file_cell){.text = "0", .length = 1, .type = CELL_FORMULA};
    r->has_results |= r->has_formula;
    if (cell.length == 0)
        return cell;
    if (r->type == 's') {
        size_t index = strtoul(cell.text, NULL, 10);
        if (index < r->strings.size / sizeof cell)
            memcpy(&cell, r->strings.data + index * sizeof cell, sizeof cell);
        else
            damaged(r->book);
    } else if (r->type == 'b') {
        cell.text = *cell.text == '0' ? "FALSE" : "TRUE";
        cell.length = (uint32_t)strlen(cell.text);
    } else if (r->type == 'e') {
        cell.type = CELL_ERROR;
    } else if (r->type != 'i') {
        cell.type = r->style < r->styles.size ? (uint8_t)r->styles.data[r->style] : CELL_NUMBER;
        if (r->type == 'd' || cell.type == CELL_DATE || cell.type == YEAR_ONLY)
            return as_date(r, cell.text, cell.type == YEAR_ONLY);
    }
    return cell;
}

static void end_sheet(xlsx_reader *r, const char *tag)
{
    const rc_memory *memory = r->book->arena.memory;
    end_text(r, tag);
    if (is(tag, "c")) {
        file_cell cell = cell_value(r);
        cell.column = (uint16_t)(r->column - 1);
        file_cell last = {.column = 0};
        if (r->cells.size > 0)
            memcpy(&last, r->cells.data + r->cells.size - sizeof last, sizeof last);
        if (r->column == 0 || (r->cells.size > 0 && last.column >= cell.column))
            damaged(r->book);
        else if (cell.length > 0)
            bytes_add(&r->cells, memory, &cell, sizeof cell);
    } else if (is(tag, "row") && r->cells.size > 0) {
        file_row row = {.cells = (void *)rc_copy(&r->book->arena, r->cells.data, r->cells.size),
                        .count = (uint32_t)(r->cells.size / sizeof(file_cell)),
                        .line = r->line};
        bytes_add(&r->sheet->rows, memory, &row, sizeof row);
        r->cells.size = 0;
    }
}

/* A program that cannot calculate stores 0 for every formula. Any other result shows that it can.
 */
static void trust_zeros(file_sheet *sheet)
{
    const file_row *rows = (void *)sheet->rows.data;
    for (size_t i = 0; i < sheet->rows.size / sizeof *rows; i++)
        for (file_cell *cell = (file_cell *)rows[i].cells; cell < rows[i].cells + rows[i].count;
             cell++)
            if (cell->type == CELL_FORMULA && *cell->text == '0')
                cell->type = CELL_NUMBER;
}

bool xlsx_load(file_sheet *sheet)
{
    xlsx_reader *r = sheet->book->xlsx;
    if (!r->shared_loaded) {
        r->strings.size = r->styles.size = 0;
        r->shared_loaded =
            (!r->strings_part || parse(r, r->strings_part, start_text, end_string)) &&
            (!r->styles_part || parse(r, r->styles_part, start_style, end_style));
    }
    if (r->shared_loaded && !sheet->loaded) {
        r->sheet = sheet;
        r->line = r->column = 0;
        sheet->rows.size = sheet->merges.size = r->cells.size = 0;
        sheet->loaded = parse(r, sheet->part, start_sheet, end_sheet);
        if (r->has_results)
            trust_zeros(sheet);
    }
    return sheet->loaded;
}

void xlsx_close(file_book *book)
{
    xlsx_reader *r = book->xlsx;
    if (!r)
        return;
    close_part(r);
    if (r->zip)
        zip_discard(r->zip);
    file_bytes *buffers[] = {&r->strings, &r->styles, &r->text, &r->value, &r->cells};
    for (size_t i = 0; i < COUNT(buffers); i++)
        bytes_free(buffers[i], book->arena.memory);
    book->xlsx = NULL;
}
