/*
 * Packs a workbook, in place of workbook_close. That does not notice a part cut short by a full
 * disk, prints its errors, and calls rand and gmtime, which threads share. So libxlsxwriter writes
 * each part's XML to one stream that we can check, and libzip packs them in memory.
 */
#include "files/xlsx_write.h"
#include "os/os.h"

#include <errno.h>
#include <stdbool.h>
#include <stdlib.h>
#include <xlsxwriter/packager.h>
#include <zip.h>

enum { OTHER_PARTS = 9, NAME_SIZE = 48, QUICK_COMPRESSION = 2 };
/* Noon on 1 January 1980, in the zip format: the time of the run would change the bytes. */
enum { ZIP_TIME = 12 << 11, ZIP_DATE = 1 << 5 | 1 };

typedef struct part {
    char name[NAME_SIZE];
    long end; /* in the stream; it starts where the one before it ends */
} part;

typedef struct package {
    lxw_workbook *book;
    FILE *stream;
    part *parts;
    size_t count;
} package;

static bool end_part(package *self, const char *name)
{
    part *added = &self->parts[self->count++];
    (void)snprintf(added->name, NAME_SIZE, "%s", name);
    added->end = ftell(self->stream);
    return added->end >= 0 && !ferror(self->stream);
}

static const char *sheet_path(char *path, const char *folder, const lxw_worksheet *sheet)
{
    (void)snprintf(path, NAME_SIZE, "%sworksheets/sheet%u.xml", folder, sheet->index + 1U);
    return path;
}

static bool write_content_types(package *self)
{
    lxw_content_types *types = lxw_content_types_new();
    if (!types)
        return false;
    char path[NAME_SIZE];
    lxw_ct_add_override(types, "/xl/workbook.xml", LXW_APP_DOCUMENT "spreadsheetml.sheet.main+xml");
    for (lxw_worksheet *sheet = STAILQ_FIRST(self->book->worksheets); sheet;
         sheet = STAILQ_NEXT(sheet, list_pointers))
        lxw_ct_add_worksheet_name(types, sheet_path(path, "/xl/", sheet));
    lxw_ct_add_shared_strings(types);
    types->file = self->stream;
    lxw_content_types_assemble_xml_file(types);
    lxw_content_types_free(types);
    return end_part(self, "[Content_Types].xml");
}

static bool end_relationships(package *self, lxw_relationships *list, const char *name)
{
    list->file = self->stream;
    lxw_relationships_assemble_xml_file(list);
    lxw_free_relationships(list);
    return end_part(self, name);
}

static bool write_root_relationships(package *self)
{
    lxw_relationships *list = lxw_relationships_new();
    if (!list)
        return false;
    lxw_add_document_relationship(list, "/officeDocument", "xl/workbook.xml");
    lxw_add_package_relationship(list, "/metadata/core-properties", "docProps/core.xml");
    lxw_add_document_relationship(list, "/extended-properties", "docProps/app.xml");
    return end_relationships(self, list, "_rels/.rels");
}

static bool write_book_relationships(package *self)
{
    lxw_relationships *list = lxw_relationships_new();
    if (!list)
        return false;
    char path[NAME_SIZE];
    for (lxw_worksheet *sheet = STAILQ_FIRST(self->book->worksheets); sheet;
         sheet = STAILQ_NEXT(sheet, list_pointers))
        lxw_add_document_relationship(list, "/worksheet", sheet_path(path, "", sheet));
    lxw_add_document_relationship(list, "/theme", "theme/theme1.xml");
    lxw_add_document_relationship(list, "/styles", "styles.xml");
    lxw_add_document_relationship(list, "/sharedStrings", "sharedStrings.xml");
    return end_relationships(self, list, "xl/_rels/workbook.xml.rels");
}

static bool write_sheets(package *self)
{
    char path[NAME_SIZE];
    worksheet_activate(STAILQ_FIRST(self->book->worksheets));
    for (lxw_worksheet *sheet = STAILQ_FIRST(self->book->worksheets); sheet;
         sheet = STAILQ_NEXT(sheet, list_pointers)) {
        sheet->file = self->stream;
        lxw_worksheet_assemble_xml_file(sheet);
        if (!end_part(self, sheet_path(path, "xl/", sheet)))
            return false;
    }
    return true;
}

/* After the sheets, whose writing numbers the styles. */
static bool write_book(package *self)
{
    self->book->file = self->stream;
    lxw_workbook_assemble_xml_file(self->book);
    return end_part(self, "xl/workbook.xml");
}

static bool write_strings(package *self)
{
    self->book->sst->file = self->stream;
    lxw_sst_assemble_xml_file(self->book->sst);
    return end_part(self, "xl/sharedStrings.xml");
}

static bool write_theme(package *self)
{
    lxw_theme_assemble_xml_file(&(lxw_theme){.file = self->stream});
    return end_part(self, "xl/theme/theme1.xml");
}

/* After the book, whose writing counts the fonts, fills and borders. */
static bool write_styles(package *self)
{
    const lxw_workbook *book = self->book;
    const lxw_hash_table *used = book->used_xf_formats;
    lxw_format *copies = calloc(used->unique_count, sizeof *copies), *copy = copies;
    if (!copies)
        return false;
    struct lxw_formats formats = STAILQ_HEAD_INITIALIZER(formats),
                       none = STAILQ_HEAD_INITIALIZER(none);
    for (const lxw_hash_element *each = STAILQ_FIRST(used->order_list); each;
         each = STAILQ_NEXT(each, lxw_hash_order_pointers), copy++) {
        *copy = *(const lxw_format *)each->value;
        STAILQ_INSERT_TAIL(&formats, copy, list_pointers);
    }
    lxw_styles_assemble_xml_file(&(lxw_styles){.file = self->stream,
                                               .xf_formats = &formats,
                                               .dxf_formats = &none,
                                               .xf_count = (uint32_t)used->unique_count,
                                               .font_count = book->font_count,
                                               .fill_count = book->fill_count,
                                               .border_count = book->border_count,
                                               .num_format_count = book->num_format_count});
    free(copies);
    return end_part(self, "xl/styles.xml");
}

/* A part with no properties: no author, and no date. */
static bool write_properties(package *self, const char *name, const char *tag, const char *schema)
{
    (void)fprintf(self->stream,
                  "<?xml version=\"1.0\" encoding=\"UTF-8\" standalone=\"yes\"?>\n"
                  "<%s xmlns=\"http://schemas.openxmlformats.org/%s\"/>",
                  tag, schema);
    return end_part(self, name);
}

/* The XML of all parts, end to end. */
static char *write_parts(package *self)
{
    if (!(write_content_types(self) && write_root_relationships(self) &&
          write_book_relationships(self) && write_sheets(self) && write_book(self) &&
          write_strings(self) && write_theme(self) && write_styles(self) &&
          write_properties(self, "docProps/core.xml", "coreProperties",
                           "package/2006/metadata/core-properties") &&
          write_properties(self, "docProps/app.xml", "Properties",
                           "officeDocument/2006/extended-properties") &&
          fflush(self->stream) == 0 && fseek(self->stream, 0, SEEK_SET) == 0))
        return NULL;
    size_t size = (size_t)self->parts[self->count - 1].end;
    char *xml = malloc(size);
    if (xml && fread(xml, 1, size, self->stream) != size) {
        free(xml);
        errno = EIO;
        return NULL;
    }
    return xml;
}

static bool add_to_zip(zip_t *archive, const char *name, const char *xml, long size)
{
    zip_source_t *source = zip_source_buffer(archive, xml, (zip_uint64_t)size, 0);
    zip_int64_t index = source ? zip_file_add(archive, name, source, 0) : -1;
    if (index < 0) {
        zip_source_free(source);
        return false;
    }
    const zip_uint64_t added = (zip_uint64_t)index;
    return zip_set_file_compression(archive, added, ZIP_CM_DEFLATE, QUICK_COMPRESSION) == 0 &&
           zip_file_set_dostime(archive, added, ZIP_TIME, ZIP_DATE, 0) == 0;
}

static bool write_zip(const package *self, const char *xml, zip_source_t *memory)
{
    zip_t *archive = zip_open_from_source(memory, ZIP_TRUNCATE, NULL);
    if (!archive)
        return false;
    zip_source_keep(memory);
    bool sound = true;
    long start = 0;
    for (size_t i = 0; sound && i < self->count; start = self->parts[i++].end)
        sound = add_to_zip(archive, self->parts[i].name, xml + start, self->parts[i].end - start);
    if (sound && zip_close(archive) == 0)
        return true;
    zip_discard(archive);
    return false;
}

static char *zip_parts(const package *self, const char *xml, size_t *size)
{
    zip_source_t *memory = zip_source_buffer_create(NULL, 0, 0, NULL);
    zip_stat_t packed;
    char *bytes = NULL;
    if (memory && write_zip(self, xml, memory) && zip_source_stat(memory, &packed) == 0 &&
        zip_source_open(memory) == 0) {
        *size = (size_t)packed.size;
        bytes = malloc(*size);
        if (bytes && zip_source_read(memory, bytes, *size) != (zip_int64_t)*size) {
            free(bytes);
            bytes = NULL;
        }
    }
    zip_source_free(memory);
    errno = ENOMEM; /* nothing else can fail here */
    return bytes;
}

char *xlsx_pack(lxw_workbook *book, const char *scratch, size_t *size)
{
    /* No two workbooks have one address at a time, so no other thread takes this name. */
    char path[OS_PATH_SIZE];
    if (snprintf(path, sizeof path, "%s/.workbook-%p", scratch, (void *)book) >= OS_PATH_SIZE) {
        errno = ENAMETOOLONG;
        return NULL;
    }
    package self = {.book = book, .stream = fopen(path, "w+bx")};
    if (!self.stream)
        return NULL;
    self.parts = calloc((size_t)book->num_worksheets + OTHER_PARTS, sizeof *self.parts);
    char *xml = self.parts ? write_parts(&self) : NULL;
    char *bytes = xml ? zip_parts(&self, xml, size) : NULL;
    const int cause = errno;
    (void)fclose(self.stream);
    (void)remove(path);
    free(xml);
    free(self.parts);
    errno = cause;
    return bytes;
}
