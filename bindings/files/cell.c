/* A cell's text, without the spaces around it. */
#include "files/files.h"

const file_cell empty_cell = {.text = ""};

/* The length of the space that starts at `c`: ASCII, no-break, thin, zero-width or a stray mark. */
static size_t space_at(const char *c, size_t left)
{
    const unsigned char *u = (const unsigned char *)c;
    if (u[0] <= ' ')
        return 1;
    if (left >= 2 && u[0] == 0xC2 && u[1] == 0xA0)
        return 2;
    bool is_space =
        left >= 3 && ((u[0] == 0xE2 && u[1] == 0x80 && (u[2] <= 0x8B || u[2] == 0xAF)) ||
                      (u[0] == 0xEF && u[1] == 0xBB && u[2] == 0xBF) ||
                      (u[0] == 0xE3 && u[1] == 0x80 && u[2] == 0x80));
    return is_space ? 3 : 0;
}

void cell_trim(file_cell *cell, char *text, size_t length)
{
    for (size_t space; length > 0 && (space = space_at(text, length)); length -= space)
        text += space;
    while (length > 0) {
        size_t last = length - 1;
        while (last > 0 && (text[last] & 0xC0) == 0x80)
            last--;
        if (!space_at(text + last, length - last))
            break;
        length = last;
    }
    text[length] = '\0';
    cell->text = text;
    cell->length = (uint32_t)length;
}

const file_cell *row_first(const file_row *row)
{
    const file_cell *cell = row->cells;
    while (cell->length == 0)
        cell++;
    return cell;
}

size_t row_filled(const file_row *row)
{
    size_t count = 0;
    for (size_t i = 0; i < row->count; i++)
        count += row->cells[i].length > 0;
    return count;
}
