-- Prints the list in notices.md, from the catalogue. `make docs` puts it there.
local rc = require "refcarbon"

print "| id | means | what to do |\n|---|---|---|"
for _, row in ipairs(rc.read "../scripts/notices.csv") do
  print(("| `%s` | %s | %s |"):format(row.id, row.meaning, row.what_to_do))
end
