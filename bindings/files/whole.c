/* libxlsxwriter does not notice a full disk: it packs what there is of each part. So look. */
#include "files.h"

#include <expat.h>
#include <zip.h>

static bool is_whole_xml(zip_file_t *part)
{
    XML_Parser parser = XML_ParserCreate(NULL);
    bool sound = parser != NULL;
    char block[1 << 14];
    for (zip_int64_t size = 1; sound && size > 0;) {
        size = zip_fread(part, block, sizeof block);
        sound = size >= 0 && XML_Parse(parser, block, (int)size, size == 0) == XML_STATUS_OK;
    }
    XML_ParserFree(parser);
    return sound;
}

bool xlsx_is_whole(const char *path)
{
    zip_t *archive = zip_open(path, ZIP_RDONLY, NULL);
    if (!archive)
        return false;
    bool sound = true;
    for (zip_int64_t i = 0; sound && i < zip_get_num_entries(archive, 0); i++) {
        zip_file_t *part = zip_fopen_index(archive, (zip_uint64_t)i, 0);
        sound = part && is_whole_xml(part);
        if (part)
            zip_fclose(part);
    }
    zip_discard(archive);
    return sound;
}
