# Makes libzip's table of error messages from the comments in zip.h, as its own build would.
/^#define ZIP_ER_/ {
    types = types ($5 == "S" ? "ZIP_ET_SYS" : $5 == "Z" ? "ZIP_ET_ZLIB" : "ZIP_ET_NONE") ",\n"
    sub(/.*\/\* . /, "")
    sub(/ *\*\/.*/, "")
    texts = texts "\"" $0 "\",\n"
    count++
}

END {
    print "#include \"zipint.h\""
    print "const char *const _zip_err_str[] = {\n" texts "};"
    print "const int _zip_err_type[] = {\n" types "};"
    print "const int _zip_nerr_str = " count ";"
}
