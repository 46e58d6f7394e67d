/* Turns UTF-16 and Windows-1252 into UTF-8. */
#include "files/files.h"

#include <string.h>
#include <utf8proc.h>

/* Whether these bytes are ASCII, and none is NUL. The compiler makes vector code of it. */
enum { STRETCH = 256 };
static bool is_plain_stretch(const unsigned char *text)
{
    unsigned char bits = 0;
    for (size_t i = 0; i < STRETCH; i++)
        bits |= (unsigned char)(text[i] | (text[i] - 1));
    return bits < 0x80;
}

/* Whether it is UTF-8 with no NUL. */
static bool is_text(const file_bytes *bytes)
{
    const unsigned char *text = (const unsigned char *)bytes->data;
    for (size_t at = 0, size = bytes->size, window_end = 0; at < size;) {
        if (at >= window_end)
            window_end = bytes_window_end(bytes, at);
        const size_t end = size - at < STRETCH ? size : at + STRETCH;
        if (end - at == STRETCH && is_plain_stretch(text + at))
            at = end;
        for (utf8proc_int32_t code; at < end;) {
            utf8proc_ssize_t length = 1;
            if (text[at] >= 0x80)
                length = utf8proc_iterate(text + at, (utf8proc_ssize_t)(size - at), &code);
            if (length <= 0 || text[at] == 0)
                return false;
            at += (size_t)length;
        }
    }
    return true;
}

static void emit(file_book *book, int32_t code)
{
    void *out = bytes_reserve(&book->spare, book->arena.memory, 4);
    book->spare.size += (size_t)utf8proc_encode_char(code, out);
}

static void from_windows_1252(file_book *book, const unsigned char *text, size_t size)
{
    /* Only these 32 bytes differ from their Unicode numbers. */
    static const int32_t high[32] = {
        0x20AC, 0xFFFD, 0x201A, 0x0192, 0x201E, 0x2026, 0x2020, 0x2021, 0x02C6, 0x2030, 0x0160,
        0x2039, 0x0152, 0xFFFD, 0x017D, 0xFFFD, 0xFFFD, 0x2018, 0x2019, 0x201C, 0x201D, 0x2022,
        0x2013, 0x2014, 0x02DC, 0x2122, 0x0161, 0x203A, 0x0153, 0xFFFD, 0x017E, 0x0178};
    for (size_t at = 0; at < size; at++)
        emit(book, (text[at] & 0xE0) == 0x80 ? high[text[at] - 0x80] : text[at]);
}

static bool from_utf16(file_book *book, const unsigned char *text, size_t size, bool big_endian)
{
    int32_t lead = 0;
    for (size_t at = 0; at + 1 < size; at += 2) {
        int32_t unit = text[at + !big_endian] << 8 | text[at + big_endian];
        if ((lead != 0) != ((unit & 0xFC00) == 0xDC00))
            return false;
        if (lead)
            emit(book, 0x10000 + ((lead & 0x3FF) << 10 | (unit & 0x3FF)));
        else if ((unit & 0xFC00) != 0xD800)
            emit(book, unit);
        lead = (unit & 0xFC00) == 0xD800 ? unit : 0;
    }
    return !lead && size % 2 == 0;
}

bool text_decode(file_book *book)
{
    const unsigned char *text = (const unsigned char *)book->bytes.data;
    size_t size = book->bytes.size;
    bool little = size >= 2 && ((text[0] == 0xFF && text[1] == 0xFE) || (text[0] && !text[1]));
    bool big = size >= 2 && ((text[0] == 0xFE && text[1] == 0xFF) || (!text[0] && text[1]));
    if (little || big) {
        if (!from_utf16(book, text, size, big))
            return book_fail(book, NULL, "the UTF-16 text is cut off or damaged; save it again");
    } else if (!is_text(&book->bytes)) {
        size_t mark = size >= 3 && memcmp(text, "\xEF\xBB\xBF", 3) == 0 ? 3 : 0;
        from_windows_1252(book, text + mark, size - mark);
    }
    const bool has_nul = book->spare.data && memchr(book->spare.data, 0, book->spare.size);
    if (book->spare.data) {
        bytes_free(&book->bytes, book->arena.memory);
        book->bytes = book->spare;
        book->spare = (file_bytes){0};
    }
    *bytes_reserve(&book->bytes, book->arena.memory, 1) = '\0';
    return !has_nul ||
           book_fail(book, NULL,
                     "this is neither text nor a workbook; save the table as .xlsx or CSV");
}
