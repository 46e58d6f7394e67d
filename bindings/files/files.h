/* Bytes to rows: CSV and xlsx as people save them. Nothing here knows Lua. */
#ifndef REFCARBON_FILES_H
#define REFCARBON_FILES_H

#include "catalogue/catalogue.h"

#define COUNT(array) (sizeof(array) / sizeof((array)[0]))

/* docs/tables.md states these limits. */
#define FILE_MOST_BYTES ((size_t)2000 << 20)
enum {
    FILE_MOST_CELL_BYTES = 1 << 17,
    FILE_MOST_COLUMNS = 16384,
    FILE_MOST_RATIO = 200,          /* of unpacked to packed bytes, */
    FILE_ALWAYS_UNPACKED = 64 << 20 /* beyond this many */
};

/* ---- bytes.c --------------------------------------------------------------------------------- */

typedef struct file_bytes {
    char *data;
    size_t size, capacity;
    bool is_mapped; /* a view of a file, with room for one more byte */
} file_bytes;

/* Makes room for `more` bytes after the present ones, and returns where they go. */
char *bytes_reserve(file_bytes *bytes, const rc_memory *memory, size_t more);
void bytes_add(file_bytes *bytes, const rc_memory *memory, const void *data, size_t size);
void bytes_free(file_bytes *bytes, const rc_memory *memory);
/* A pass over a large file goes in windows, and lets each go, so that the whole is never in memory.
 */
enum { BYTES_WINDOW = 1 << 20 };
size_t bytes_window_end(const file_bytes *bytes, size_t start); /* lets go of the one before */

/* ---- book.c: a file of one or more sheets ---------------------------------------------------- */

typedef enum cell_type {
    CELL_TEXT,
    CELL_NUMBER,  /* a workbook's number: its text has a decimal point */
    CELL_PERCENT, /* the same, shown as a percentage */
    CELL_DATE,    /* its text is such as 2019-01-01 */
    CELL_ERROR,
    CELL_FORMULA /* with no stored value */
} cell_type;

typedef struct file_cell {
    const char *text; /* trimmed; "" when empty */
    uint32_t length;
    uint16_t column; /* from 0 */
    uint8_t type;
} file_cell;

extern const file_cell empty_cell;

/* What scripts see: for a date that is the workbook's serial number, which follows its text. */
static inline const char *cell_as_stored(const file_cell *cell)
{
    return cell->type == CELL_DATE ? cell->text + cell->length + 1 : cell->text;
}

typedef struct file_row {
    const file_cell *cells; /* up to the last that is not empty */
    uint32_t count, line;
    uint32_t fields; /* in a text file, with the empty ones at the end */
    bool unended;    /* the file stops in this line */
} file_row;

static inline const file_cell *row_cell(const file_row *row, size_t column)
{
    return column < row->count ? &row->cells[column] : &empty_cell;
}

size_t row_filled(const file_row *row);
const file_cell *row_first(const file_row *row); /* that is not empty */

typedef struct file_position {
    size_t offset;
    uint32_t line;
} file_position;

/* Holds the cells of the row last read with it. */
typedef struct file_scratch {
    file_bytes text, cells;
} file_scratch;

/* A range of merged cells down to `line`, or its part in that line. */
typedef struct file_merge {
    uint32_t top, line;
    uint16_t left, right;
    const file_cell *cell;
} file_merge;

typedef struct file_sheet {
    struct file_sheet *next;
    struct file_book *book;
    const char *name; /* NULL for a text file */
    const char *part, *relation;
    bool loaded, is_hidden;
    file_bytes rows; /* a workbook's: file_row, with only the cells that are not empty */
    file_bytes merges, merged_parts; /* file_merge */
    size_t last_merged;              /* the last column in which a range begins */
    file_position start;
    struct file_evidence *evidence;
} file_sheet;

typedef struct file_book {
    rc_arena arena;
    const char *name;
    char decimal;                    /* the mark that the user says it has, or 0 */
    const rc_vocabulary *vocabulary; /* its words of other languages; may be NULL */
    file_bytes bytes, spare;
    file_sheet *sheets;
    char delimiter;
    size_t usual_width; /* in fields, of a text file's first rows */
    file_scratch scratch, scout;
    struct xlsx_reader *xlsx;
    bool failed;
    rc_text problem;  /* place, cause and way out */
    const char *asks; /* the option that would settle the problem, such as "decimal"; or NULL */
} file_book;

/* Zero the book, set its arena's memory, name and bytes, and open it. Always close it. */
bool book_open(file_book *book);
void book_close(file_book *book);
bool book_fail(file_book *book, const rc_origin *origin, const char *format, ...) RC_PRINTF(3, 4);
size_t book_most_unpacked(size_t packed);
bool book_fail_too_large(file_book *book);

enum { NO_COLUMN = FILE_MOST_COLUMNS };
static inline rc_origin sheet_origin(const file_sheet *sheet, uint32_t line, size_t column)
{
    return (rc_origin){sheet->book->name, sheet->name, line,
                       column < NO_COLUMN ? (uint32_t)column + 1 : 0};
}

/* The next row that is not empty; begin with a zeroed position. False at the end or on failure. */
bool sheet_next(file_sheet *sheet, file_position *position, file_scratch *scratch, file_row *row);
/* Cuts spaces of any kind from both ends, in place. */
void cell_trim(file_cell *cell, char *text, size_t length);

bool text_decode(file_book *book); /* encoding.c */
bool csv_open(file_book *book);
bool csv_next(file_book *book, file_position *position, file_scratch *scratch, file_row *row);
bool xlsx_open(file_book *book);
bool xlsx_load(file_sheet *sheet);
void xlsx_close(file_book *book);

/* xlsx_text.c. In a stored string, these bytes enclose what is raised. XML cannot hold them. */
enum { XLSX_RAISE = 1, XLSX_LOWER = 2 };
file_cell xlsx_text(rc_arena *arena, const char *stored, size_t size);
size_t xlsx_unescape(char *text); /* in place; gives the new length */

/* Writes a CSV cell that no spreadsheet takes for a formula, and returns its length. */
#define CSV_CELL_SIZE(length) (2 * (length) + 3)
size_t csv_write_text(char *cell, const char *text);

/* ---- number.c -------------------------------------------------------------------------------- */

typedef enum number_kind { NUMBER_EMPTY, NUMBER_VALUE, NUMBER_KEYS, NUMBER_BAD } number_kind;

typedef struct file_number {
    number_kind kind;
    double value;
    unsigned keys;
    bool percent;   /* written or shown with "%": the value is in percent */
    char mark;      /* the decimal mark that `value` assumes, or 0 if it needs none */
    bool ambiguous; /* the mark may instead part thousands, which gives `grouped` */
    double grouped;
} file_number;

/* What may also be a footnote mark or a year, as "(2)" and "2019-" may, is NUMBER_BAD. */
/* Digits with at most a sign and a point. Gives where they end; NULL if there are none, or many. */
const char *number_read_plain(const char *text, file_number *number);
void number_read(const file_cell *cell, file_number *number);
/* Reads those too as negative numbers. */
typedef enum number_doubt { DOUBT_NONE, DOUBT_SLIGHT, DOUBT_GREAT } number_doubt;
number_doubt number_read_doubtful(const file_cell *cell, file_number *number);
bool has_raised_text(const char *text);

static inline file_number number_parse(const file_cell *cell)
{
    file_number number;
    number_read(cell, &number);
    return number;
}

/* "2019", "2019.0", "2019*", "2019-01-01", "1990-2000". */
bool years_parse(const char *text, int *first, int *last);
/* "net" or "NCV", "gross" or "GCV", or nothing. */
bool parse_basis(const char *text, rc_basis *basis, rc_text *problem);

/*
 * Reads a cell by the evidence of its whole sheet; `usual` is the mark to take where none is
 * given or found, or 0. A bad cell is logged. A column with both marks fails the book.
 */
bool sheet_number(file_sheet *sheet, const file_row *row, size_t column, char usual,
                  file_number *number, rc_log *log);
/* Whether the cells so far have proved that a point in this column is a decimal point. */
bool sheet_has_points(file_sheet *sheet, size_t column);
/* Only these columns, from this position on, are evidence. */
void sheet_limit_evidence(file_sheet *sheet, file_position body, const bool *columns, size_t count);

/* ---- normalise.c ----------------------------------------------------------------------------- */

rc_name_normaliser normalise_name;

/* ---- header.c, layout.c, table.c: the tables of docs/tables.md, long or wide ----------------- */

typedef enum table_field {
    FIELD_COUNTRY,
    FIELD_YEAR,
    FIELD_FUEL,
    FIELD_FLOW,
    FIELD_VALUE,
    FIELD_UNIT,
    FIELD_BASIS,
    FIELD_DETAIL,
    FIELD_UNCERTAINTY,
    FIELD_SOURCE,
    FIELD_INVENTORY_BASIS,
    FIELD_FACTOR,
    FIELD_LOWER,
    FIELD_UPPER,
    FIELD_NOTICE,
    FIELD_NAME,
    FIELD_GROUP,
    FIELD_KIND,
    FIELD_ALIASES,
    FIELD_CO2_KT,
    FIELD_ENERGY_TJ,
    /* These are fields only in the kinds of table that know them. */
    FIELD_CATEGORY,
    FIELD_TECHNOLOGY,
    FIELD_ACTIVITY,
    FIELD_GAS,
    FIELD_METHOD,
    FIELD_TITLE,
    FIELD_PARENT,
    FIELDS,
    FIELD_NONE = FIELDS
} table_field;
extern const char *const table_field_names[];
#define FIELD_BIT(field) (1U << (field))

typedef enum table_kind {
    TABLE_OTHER,
    TABLE_DATA,
    TABLE_FACTORS,
    TABLE_FUELS,
    TABLE_SECTORAL,
    TABLE_ACTIVITIES,
    TABLE_MEASURED,
    TABLE_CATEGORIES
} table_kind;
extern const char *const table_kind_names[];

typedef struct table_column {
    file_cell heading; /* without its unit */
    file_cell unit;    /* from a heading such as "Imports (kt)" */
    table_field field;
    table_field label; /* FIELD_YEAR, FIELD_FLOW or FIELD_GROUP, if the heading is one */
    bool is_value;
    bool is_spare;      /* it is not read, and has been empty so far */
    const char *advice; /* for one that is not read; may be NULL */
    bool is_translated; /* it has its field by a word of another language */
} table_column;

/* A column that has something in it, is not read, and is not known to be harmless. */
typedef struct table_spare {
    struct table_spare *next;
    rc_origin origin;
    const char *heading, *advice;
} table_spare;

typedef struct file_table {
    file_sheet *sheet;
    rc_log *log;
    table_kind kind;
    table_column *columns;
    size_t width, fields;
    size_t column_of[FIELDS];      /* NO_COLUMN if absent */
    size_t labels[FIELD_NONE + 1]; /* how many headings are of each kind */
    uint32_t header_line;
    table_field value;  /* the field that holds the figure */
    table_field across; /* what the other headings are; FIELD_NONE in a long table */
    file_position body, position;
    file_row row;
    size_t next_column;
    rc_origin note; /* the first of the notes since the last row */
    file_position before_note;
    table_field wish; /* as table_begin had it */
    bool has_spare, is_open_beyond;
    table_spare *first_spare, *last_spare;
    /* Called at each further header, and at a row below notes. True if it has dealt with those. */
    bool (*begin_block)(void *reader);
    void *reader;
} file_table;

static inline bool table_has(const file_table *table, table_field field)
{
    return table->column_of[field] != NO_COLUMN;
}

/* One figure with its labels. A long table has one in each row; a wide table, one in each cell. */
typedef struct table_record {
    const file_cell *field[FIELD_NONE + 1];
    const table_column *columns; /* those of its block */
    size_t value_column;
    rc_origin origin;
} table_record;

/* Finds the header. False if the sheet is empty, or the book fails. */
bool table_open(file_table *table, file_sheet *sheet, rc_log *log);
/* Settles the layout and checks the columns. With `across` FIELD_NONE, it goes by the header. */
bool table_begin(file_table *table, table_kind kind, table_field across);
/* Whether a row below the header is another, which starts a block with columns of its own. */
bool table_is_header(const file_table *table, const file_row *row);
/* Takes the present row as the header. False if it is the same as the last. */
bool table_take_header(file_table *table);
bool table_is_harmless(const file_table *table, size_t column);
void table_note_spare(file_table *table); /* in the present row */
/* Begin with a zeroed record, and pass the same one each time. */
bool table_next(file_table *table, table_record *record);
/* A figure of the present row. One written with "%" comes back in the record's unit. */
bool table_number(file_table *table, const table_record *record, size_t column,
                  file_number *number);
bool table_is_note(const file_table *table, const file_row *row);

/* ---- merged.c -------------------------------------------------------------------------------- */

/* The merged cell that shows at a place other than its own, or NULL. */
const file_cell *sheet_shown(file_sheet *sheet, uint32_t line, size_t column);
/* Gives a header, read with the book's scratch, the headings that are merged down into it. */
void row_fill_down(file_sheet *sheet, file_row *row);
/* Whether the present row has a figure from a row above. */
bool table_has_merged_figure(const file_table *table);
/* Gives the present row its merged labels and factors. An amount counts once, with a notice. */
void table_fill_merged(file_table *table);

/* ---- periods.c ------------------------------------------------------------------------------- */

/* Only 1 January and 31 December stand for their year. */
bool year_of_date(const char *text, int *year);
/* A fiscal year, or a date that does not stand for a year. */
bool is_other_period(const char *text);
/* The cause and the way out, for a text that is not one year. */
rc_text why_no_year(const char *text);
/* Fails the book if the table has such periods across. */
bool table_check_periods(const file_table *table);
/* A workbook's date as 2019-01-01, or as 2019; empty if the number is no date of our times. */
rc_text date_of_serial(double serial, bool from_1904, bool year_only);

/* ---- vocabulary.c: what a table's words mean, in the languages that its book knows ----------- */

table_field field_named(const file_book *book, const char *heading);
/* The same, but a label's heading may have a remark in brackets, as in "Year (calendar)". */
table_field field_of(const file_book *book, const char *heading);
/* One of those from FIELD_CATEGORY on. */
table_field field_by_kind(const char *heading);
/* Whether a heading is itself a year, a flow or a group, as in a wide table. */
table_field label_in(const file_book *book, const char *heading);
/* Sets each column's field and label from its heading and unit. An English heading comes first. */
void name_columns(const file_book *book, table_column *columns, size_t count);
/* Remarks, sources and row numbers, which change no row's meaning. */
bool is_harmless_heading(const file_book *book, const char *heading);
bool is_total_label(const file_book *book, const char *label);
/* No length or count, since a word such as "start" or "km" in a heading is seldom its unit. */
bool book_unit(const file_book *book, const char *text, rc_unit *unit);
bool is_ambiguous_unit(const file_book *book, const char *text);
rc_basis basis_named(const file_book *book, const char *text); /* RC_UNSTATED if it is none */
/* As parse_basis, for a cell of a basis column in any language. */
bool read_basis(const rc_vocabulary *vocabulary, const char *text, rc_basis *basis,
                rc_text *problem);

#endif
