std = "lua54"
max_line_length = 120
max_string_line_length = false
exclude_files = { "build" }
ignore = { "21./_.*" }
files["tests"] = { max_line_length = 190 } -- a case and its message share a line
files["**/*.d.lua"] = { unused = false }
