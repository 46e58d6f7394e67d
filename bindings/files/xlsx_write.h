/* What writing an xlsx file needs beside libxlsxwriter. Any thread may call these. */
#ifndef REFCARBON_XLSX_WRITE_H
#define REFCARBON_XLSX_WRITE_H

#include <stddef.h>
#include <xlsxwriter.h>

/* ---- xlsx_limits.c: what Excel takes. Each gives what is wrong and the way out, or NULL ------ */

const char *xlsx_number_problem(double number);
const char *xlsx_text_problem(const char *text);
const char *xlsx_formula_problem(const char *formula);
const char *xlsx_name_problem(const lxw_workbook *book, const char *name);

/* Replaces what XML cannot hold, in place, and ends the text with a zero byte. */
void xlsx_clean_text(char *text, size_t length);

/* ---- xlsx_pack.c ----------------------------------------------------------------------------- */

/*
 * Gives the file's bytes, to be freed; or NULL, with the cause in errno. The workbook needs a
 * sheet, and can be packed once. A file stands in the folder `scratch` meanwhile.
 */
char *xlsx_pack(lxw_workbook *book, const char *scratch, size_t *size);

#endif
