/* Places, errors and notices. */
#include "base/base.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

RC_PRINTF(2, 0) static char *format_in(rc_arena *arena, const char *format, va_list arguments)
{
    va_list again;
    va_copy(again, arguments);
    int length = vsnprintf(NULL, 0, format, again);
    va_end(again);
    size_t size = length > 0 ? (size_t)length + 1 : 1;
    char *text = rc_alloc(arena, size);
    (void)vsnprintf(text, size, format, arguments);
    return text;
}

char *rc_format(rc_arena *arena, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    char *text = format_in(arena, format, arguments);
    va_end(arguments);
    return text;
}

rc_text rc_say(const char *format, ...)
{
    rc_text said;
    va_list arguments;
    va_start(arguments, format);
    int length = vsnprintf(said.text, sizeof said.text, format, arguments);
    va_end(arguments);
    if (length >= RC_TEXT_SIZE) { /* end it between two characters, not inside one */
        size_t end = RC_TEXT_SIZE - 2;
        while (end > 0 && (said.text[end] & 0xC0) == 0x80)
            end--;
        said.text[end] = '\0';
    }
    return said;
}

rc_text rc_place(const rc_origin *origin)
{
    const char *file = origin->file ? origin->file : "(no file)";
    if (origin->sheet) {
        char letters[8] = "", *first = letters + sizeof letters - 1;
        for (uint32_t column = origin->column; column > 0; column = (column - 1) / 26)
            *--first = (char)('A' + (column - 1) % 26);
        return rc_say("%s:%s!%s%u", file, origin->sheet, first, origin->line);
    }
    if (origin->column)
        return rc_say("%s:%u:%u", file, origin->line, origin->column);
    return origin->line ? rc_say("%s:%u", file, origin->line) : rc_say("%s", file);
}

static void append(rc_log *log, const char *kind, const rc_origin *origin, const char *text)
{
    rc_message *message = RC_NEW(log->arena, rc_message);
    message->kind = kind;
    message->text = text;
    if (origin)
        message->origin = *origin;
    *(log->last ? &log->last->next : &log->first) = message;
    log->last = message;
}

bool rc_error(rc_log *log, const rc_origin *origin, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    append(log, NULL, origin, format_in(log->arena, format, arguments));
    va_end(arguments);
    log->errors++;
    return false;
}

void rc_log_ask(rc_log *log, const char *asks, const char *label)
{
    log->last->asks = asks;
    log->last->subject = rc_copy(log->arena, label, strlen(label));
}

void rc_notice(rc_log *log, const char *kind, const rc_origin *origin, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    append(log, kind, origin, format_in(log->arena, format, arguments));
    va_end(arguments);
}

void rc_notice_about(rc_log *log, const char *kind, const char *subject, double size,
                     const rc_origin *origin, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    append(log, kind, origin, format_in(log->arena, format, arguments));
    va_end(arguments);
    log->last->subject = rc_copy(log->arena, subject, strlen(subject));
    log->last->size = size < 0 ? -size : size;
}

const rc_message *rc_log_take(rc_log *log)
{
    const rc_message *first = log->first;
    *log = (rc_log){.arena = log->arena};
    return first;
}
