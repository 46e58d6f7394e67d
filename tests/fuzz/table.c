/* Any bytes as a file: gzip, encodings, CSV and xlsx, then the header, records and numbers. */
#include "files/files.h"

static void read_table(file_sheet *sheet, table_kind kind, bool as_found)
{
    rc_log log = {.arena = &sheet->book->arena};
    file_table table;
    table_record record = {0};
    file_number number;
    if (!table_open(&table, sheet, &log) ||
        !table_begin(&table, as_found ? table.kind : kind, FIELD_NONE))
        return;
    while (table_next(&table, &record))
        table_number(&table, &record, record.value_column, &number);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    file_book book = {.name = "fuzz", .decimal = size % 5 ? 0 : ','};
    bytes_add(&book.bytes, NULL, data, size);
    if (book_open(&book))
        for (file_sheet *sheet = book.sheets; sheet; sheet = sheet->next) {
            read_table(sheet, TABLE_OTHER, true);
            read_table(sheet, (table_kind)(size % 5), false);
        }
    book_close(&book);
    return 0;
}
