/* How a book fails, and the limit on what it may unpack to. */
#include "files/files.h"

#include <stdarg.h>
#include <stdio.h>

bool book_fail(file_book *book, const rc_origin *origin, const char *format, ...)
{
    if (book->failed)
        return false;
    char cause[RC_TEXT_SIZE + 8];
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(cause, sizeof cause, format, arguments);
    va_end(arguments);
    book->problem = rc_say("%s: %s", origin ? rc_place(origin).text : book->name, cause);
    book->failed = true;
    return false;
}

size_t book_most_unpacked(size_t packed)
{
    if (packed > FILE_MOST_BYTES / FILE_MOST_RATIO)
        return FILE_MOST_BYTES;
    return packed * FILE_MOST_RATIO > FILE_ALWAYS_UNPACKED ? packed * FILE_MOST_RATIO
                                                           : FILE_ALWAYS_UNPACKED;
}

bool book_fail_too_large(file_book *book)
{
    return book_fail(book, NULL,
                     "the file unpacks to more than the limit of %zu MB for its size; if it is "
                     "genuine, unpack it or save it as CSV, in parts of under %zu MB",
                     book_most_unpacked(book->bytes.size) >> 20, FILE_MOST_BYTES >> 20);
}
