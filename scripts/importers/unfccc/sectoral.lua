-- The sectoral figures of Table 1.A(c). Section 6.8 of the 2006 Guidelines compares them before any capture.
local agreement = require "./agreement"
local rc = require "refcarbon"

---By the way that a row's label begins.
local groups =
  { liquid = "liquid", solid = "solid", gaseous = "gaseous", other = "other_fossil", peat = "peat", total = "fossil" }

---The first row of each group, down to the one whose label begins with `last`.
---@param found unfccc.Table
---@param last string
---@return unfccc.Compared[]
local function group_rows(found, last)
  local rows = {}
  for row in found.sheet:rows(found.header.line + 1) do
    local word = rc.key(row[found.left]:match("^%w+[%w.]*") or "")
    rows[#rows + 1] = groups[word] and { group = groups[word], row = row, left = found.left }
    if word == last then
      break
    end
  end
  return rows
end

---Table 1.A(a) gives CO2 after capture. The CRF gives the amount captured as positive, and the CRT as negative.
---@param book unfccc.Book
---@return table<string, {emitted: number, captured: number, place: string}>
local function captures(book)
  local found, by_group = book:table("Table1.A(a)s1", "Greenhouse gas source"), {}
  for _, line in ipairs(found and group_rows(found, "1a1") or {}) do
    ---@cast found unfccc.Table
    local captured = math.abs(book.number(line.row, found.left + 9) or 0)
    if captured > 0 then
      local emitted = book.number(line.row, found.left + 6) or 0
      by_group[line.group] = { emitted = emitted, captured = captured, place = line.row:place(found.left + 9) }
    end
  end
  return by_group
end

---@param book unfccc.Book
---@param out rc.Out
return function(book, out)
  local found = book:table("Table1.A(c)", "Fuel type")
  if not found then
    return
  end
  local rows, captured, added, has_figures = {}, captures(book), 0, false
  local lines = group_rows(found, "total")
  agreement.comparison(book, lines)
  for _, line in ipairs(lines) do
    local energy, co2 = book.value(line.row, found.left + 4), book.value(line.row, found.left + 5)
    local capture = captured[line.group]
    if type(co2) == "number" then
      has_figures = true
      if capture and co2 < capture.emitted + capture.captured / 2 then
        co2, added = co2 + capture.captured, added + capture.captured
        local text = "%.2f kt of captured CO2 is added back to the sectoral figure for %s fuels, since the \z
          Reference Approach knows no capture (2006 Guidelines, section 6.8)"
        book:notice("capture_added_back", capture.place, text:format(capture.captured, (line.group:gsub("_", " "))))
      end
      co2 = line.group == "fossil" and co2 + added or co2
    end
    rows[#rows + 1] = co2
      and {
        country = book.country,
        year = book.year,
        group = line.group,
        co2_kt = co2,
        energy_tj = type(energy) == "number" and energy * 1000 or energy,
        basis = book.burnt_bases[line.group] or book.bases[line.group] or book.bases.fossil,
        place = line.row:origin(found.left + 5),
      }
  end
  for _, row in ipairs(has_figures and rows or {}) do
    out:sectoral(row)
  end
end
