/* Tells what a file is from its content, unpacks it, and serves its rows. */
#include "files/files.h"

#include <string.h>
#include <zlib.h>

static bool starts_with(const file_bytes *bytes, const char *magic)
{
    return bytes->size >= strlen(magic) && memcmp(bytes->data, magic, strlen(magic)) == 0;
}

/* zlib's memory comes from the arena, so there is nothing to end. */
static void *zlib_alloc(void *arena, unsigned count, unsigned size)
{
    return rc_alloc(arena, (size_t)count * size);
}

static void zlib_free(void *arena, void *block)
{
    (void)arena;
    (void)block;
}

static bool gunzip(file_book *book)
{
    enum { STEP = 1 << 20, GZIP_ONLY = 16 + MAX_WBITS };
    const rc_memory *memory = book->arena.memory;
    z_stream stream = {.next_in = (Bytef *)book->bytes.data,
                       .avail_in = (uInt)book->bytes.size,
                       .zalloc = zlib_alloc,
                       .zfree = zlib_free,
                       .opaque = &book->arena};
    int status = inflateInit2(&stream, GZIP_ONLY);
    while (status == Z_OK) {
        if (book->spare.size > book_most_unpacked(book->bytes.size))
            return book_fail_too_large(book);
        stream.next_out = (Bytef *)bytes_reserve(&book->spare, memory, STEP);
        stream.avail_out = STEP;
        status = inflate(&stream, Z_NO_FLUSH);
        book->spare.size += STEP - stream.avail_out;
        if (status == Z_STREAM_END && stream.avail_in > 0 && *stream.next_in)
            status = inflateReset(&stream); /* gzip files may be joined */
    }
    if (status != Z_STREAM_END)
        return book_fail(book, NULL,
                         "the gzip file is cut off or damaged; download or copy it again");
    bytes_free(&book->bytes, memory);
    book->bytes = book->spare;
    book->spare = (file_bytes){0};
    return true;
}

bool book_open(file_book *book)
{
    static const char *const foreign[][2] = {
        {"\xD0\xCF\x11\xE0", "an old Excel file (.xls), or a workbook with a password"},
        {"%PDF", "a PDF file"},
        {"<?xml", "an XML file"},
        {"<!DOCTYPE", "a web page"},
        {"<html", "a web page"}};
    if (starts_with(&book->bytes, "\x1F\x8B") && !gunzip(book))
        return false;
    for (size_t i = 0; i < COUNT(foreign); i++)
        if (starts_with(&book->bytes, foreign[i][0]))
            return book_fail(book, NULL, "this is %s; save the table as .xlsx or CSV",
                             foreign[i][1]);
    if (starts_with(&book->bytes, "PK\x03\x04") || starts_with(&book->bytes, "PK\x05\x06"))
        return xlsx_open(book);
    return text_decode(book) && csv_open(book);
}

void book_close(file_book *book)
{
    const rc_memory *memory = book->arena.memory;
    xlsx_close(book);
    for (file_sheet *sheet = book->sheets; sheet; sheet = sheet->next) {
        bytes_free(&sheet->rows, memory);
        bytes_free(&sheet->merges, memory);
        bytes_free(&sheet->merged_parts, memory);
    }
    file_bytes *buffers[] = {&book->bytes,         &book->spare,      &book->scratch.text,
                             &book->scratch.cells, &book->scout.text, &book->scout.cells};
    for (size_t i = 0; i < COUNT(buffers); i++)
        bytes_free(buffers[i], memory);
    book->sheets = NULL;
    rc_arena_free(&book->arena);
}

static bool workbook_next(file_sheet *sheet, file_position *position, file_scratch *scratch,
                          file_row *row)
{
    if (!xlsx_load(sheet) || position->offset >= sheet->rows.size)
        return false;
    memcpy(row, sheet->rows.data + position->offset, sizeof *row);
    position->offset += sizeof *row;
    uint32_t width = row->cells[row->count - 1].column + 1U;
    file_cell *cells =
        (void *)bytes_reserve(&scratch->cells, sheet->book->arena.memory, width * sizeof *cells);
    for (uint32_t i = 0; i < width; i++)
        cells[i] = empty_cell;
    for (uint32_t i = 0; i < row->count; i++)
        cells[row->cells[i].column] = row->cells[i];
    row->cells = cells;
    row->count = width;
    return true;
}

bool sheet_next(file_sheet *sheet, file_position *position, file_scratch *scratch, file_row *row)
{
    if (sheet->book->failed)
        return false;
    if (sheet->name)
        return workbook_next(sheet, position, scratch, row);
    if (position->line == 0)
        *position = sheet->start;
    while (csv_next(sheet->book, position, scratch, row))
        if (row->count > 0)
            return true;
    return false;
}
