/* Any XML as the parts of a workbook. A zip's checksums would keep changed bytes from the XML
 * reader. */
#include "files/files.h"

#include <stdlib.h>
#include <string.h>
#include <zip.h>

#define RELATION(id, type, target)                                                                 \
    "<Relationship Id='" id "' Type='/" type "' Target='" target "'/>"

static void add(zip_t *zip, const char *name, const void *data, size_t size)
{
    zip_int64_t index = zip_file_add(zip, name, zip_source_buffer(zip, data, size, 0), 0);
    zip_set_file_compression(zip, (zip_uint64_t)index, ZIP_CM_STORE, 0);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static const char *const parts[][2] = {{"_rels/.rels", RELATION("b", "officeDocument", "book")},
                                           {"book", "<sheet name='s' id='s'/>"},
                                           {"_rels/book.rels",
                                            "<r>" RELATION("s", "worksheet", "part")
                                                RELATION("t", "sharedStrings", "part")
                                                    RELATION("u", "styles", "part") "</r>"}};
    zip_source_t *source = zip_source_buffer_create(NULL, 0, 0, NULL);
    zip_source_keep(source);
    zip_t *zip = zip_open_from_source(source, ZIP_TRUNCATE, NULL);
    for (size_t i = 0; i < COUNT(parts); i++)
        add(zip, parts[i][0], parts[i][1], strlen(parts[i][1]));
    add(zip, "part", data, size);

    file_book book = {.name = "fuzz"};
    if (zip_close(zip) != 0 || zip_source_open(source) != 0)
        abort();
    book.bytes.size =
        (size_t)zip_source_read(source, bytes_reserve(&book.bytes, NULL, size + 4096), size + 4096);
    zip_source_free(source);
    if (!book_open(&book))
        abort();
    file_position position = {0};
    file_row row;
    while (sheet_next(book.sheets, &position, &book.scratch, &row)) {
        row_fill_down(book.sheets, &row);
        for (size_t i = 0; i < row.count; i++)
            if (!*cell_as_stored(&row.cells[i]) && row.cells[i].length > 0)
                abort();
    }
    file_table table;
    table_record record = {0};
    file_number number;
    rc_log log = {.arena = &book.arena};
    if (table_open(&table, book.sheets, &log) && table_begin(&table, table.kind, FIELD_NONE))
        while (table_next(&table, &record))
            table_number(&table, &record, record.value_column, &number);
    book_close(&book);
    return 0;
}
