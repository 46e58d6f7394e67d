-- The text form of `diff`: a summary first, and then only what changed.
local format = require "lua.output.format"
local lists = require "lua.sandbox.lists"
local recurring = require "lua.run.recurring"

---@alias private.YearChange {year: integer, row: recalculation.Change, position: integer?}

local change_text = {}

local most_inputs, most_details, longest_name = 10, 30, 44
local parts = { "data_kt", "factors_kt", "adjustments_kt" }
local summed = lists.join({ "old_kt", "new_kt", "change_kt" }, parts)
local headings = { "Old", "New", "Change", "%", "Data", "Factors", "Adjustments" }
local marks = { old = "old is incomplete", new = "new is incomplete", both = "both are incomplete" }

local wording = {
  reference = { total = "the fossil total of the Reference Approach", unit = "kt CO2", details = "By fuel, kt CO2" },
  categories = { total = "the total of the energy sector", unit = "kt CO2e", details = "By category, kt of each gas" },
}

---@param change number
---@return integer enough to show two of its digits
local function decimals_for(change)
  return change == 0 and 1 or math.min(math.max(1, 1 - math.floor(math.log(math.abs(change), 10))), 9)
end

---@param change number
---@return string
local function signed(change)
  return format.number(change, decimals_for(change), true)
end

---@param row recalculation.Change
---@return string
local function percent(row)
  return row.change_pct and format.number(row.change_pct, math.min(decimals_for(row.change_pct), 3), true) .. "%" or ""
end

---@param row recalculation.Change
---@return string[] those under `headings`
local function figures_of(row)
  local largest = math.abs(row.change_kt)
  for _, part in ipairs(parts) do
    largest = math.max(largest, math.abs(row[part] or 0))
  end
  local decimals = decimals_for(largest)
  local cells = {
    format.number(row.old_kt or row.old_notation, decimals),
    format.number(row.new_kt or row.new_notation, decimals),
    format.number(row.change_kt, decimals, true),
    percent(row),
  }
  for i, part in ipairs(parts) do
    cells[4 + i] = row[part] ~= 0 and format.number(row[part], decimals, true) or ""
  end
  return cells
end

---@param names string[] the headings of the columns of text
---@param lines string[][]
---@return string
local function table_of(names, lines)
  local align = ("l"):rep(#names) .. ("r"):rep(#headings) .. "l"
  return lines[1] and "\n" .. format.table(align, lists.extend({ lists.join(names, headings) }, lines)) or ""
end

---The rows in which a change arises, and not those that only sum them.
---@param years recalculation.Year[]
---@param field "reference"|"categories"
---@return private.YearChange[]
local function origins(years, field)
  local found = {}
  for _, year in ipairs(years) do
    for position, row in ipairs(not year.only and year[field] or {}) do
      if row.is_changed and row.is_origin then
        found[#found + 1] = { year = year.year, row = row, position = row.order or position }
      end
    end
  end
  return found
end

---@param name string
---@return string
local function shortened(name)
  return (utf8.len(name) or 0) > longest_name and name:sub(1, utf8.offset(name, longest_name - 2) - 1) .. "..." or name
end

---A line for each year of each row. Where that would be long, a row's years are summed.
---@param changes private.YearChange[]
---@param heading string
---@return string
local function details(changes, heading)
  local is_summed, sums, lines = #changes > most_details and changes[1].year ~= changes[#changes].year, {}, {}
  for _, change in ipairs(changes) do
    local row = change.row
    local key = ("%s %s %s"):format(row.name, row.gas, is_summed or change.year)
    if not sums[key] then
      local label = shortened(row.name) .. (row.category and ", " .. row.gas or "")
      sums[key] = { label = label, years = {}, position = is_summed and change.position or 0 }
      sums[key].old_notation, sums[key].new_notation = row.old_notation, row.new_notation
      sums[#sums + 1] = sums[key]
    end
    local sum = sums[key]
    table.insert(sum.years, change.year)
    for _, field in ipairs(summed) do
      sum[field] = row[field] and (sum[field] or 0) + row[field] or sum[field]
    end
  end
  for i, sum in ipairs(lists.sort(sums, lists.by("position"))) do
    sum.change_pct = (sum.old_kt or 0) ~= 0 and 100 * sum.change_kt / math.abs(sum.old_kt) or nil
    lines[i] = lists.extend({ sum.label, recurring.spans(sum.years) }, figures_of(sum))
  end
  return table_of({ heading, is_summed and "Sum of" or "Year" }, lines)
end

---@param changes private.YearChange[] at least one
---@param count integer of the years that both runs have
---@return string when such as "in 3 of 36 years, most in 2019"
---@return recalculation.Change largest
local function survey(changes, count)
  local years, largest, most = {}, changes[1], 0
  for _, change in ipairs(changes) do
    local size = math.abs(change.row.change_kt * (change.row.gwp or 1))
    years[change.year] = true
    if size > most then
      largest, most = change, size
    end
  end
  local changed = #lists.keys(years)
  local when = changed > 1 and ("in %d of %d years, most in %d"):format(changed, count, largest.year)
    or ("in %d%s"):format(largest.year, count > 1 and " only" or "")
  return when, largest.row
end

---@param years recalculation.Year[]
---@return integer
local function count_shared(years)
  local count = 0
  for _, year in ipairs(years) do
    count = count + (year.only and 0 or 1)
  end
  return count
end

---@param years recalculation.Year[]
---@param field "reference"|"categories"
---@return string
local function headline(years, field)
  local changes, words, count = {}, wording[field], count_shared(years)
  for _, year in ipairs(years) do
    local total = not year.only and year[field] and year[field].total
    if total and total.is_changed and total.change_kt ~= 0 then
      changes[#changes + 1] = { year = year.year, row = total }
    end
  end
  if not changes[1] then
    return count > 0 and words.total .. " did not change." or "the two runs have no year in common."
  end
  local when, row = survey(changes, count)
  local share = row.change_pct and (" (%s)"):format(percent(row)) or ""
  local mark = row.incomplete and ", where the " .. marks[row.incomplete]:gsub("^both", "two") or ""
  return ("%s changed %s, by %s %s%s%s."):format(words.total, when, signed(row.change_kt), words.unit, share, mark)
end

---What `diff` says of the figures that it does not show without --by category.
---@param compared recalculation.Country
---@return string?
function change_text.other_figures(compared)
  local changes = origins(compared.years, "categories")
  if not changes[1] then
    return nil
  end
  local when, row = survey(changes, count_shared(compared.years))
  local how = row.change_kt == 0 and "" or (" by %s kt"):format(signed(row.change_kt))
  return ("Figures by category changed %s: the %s of %s%s. --by category shows them all."):format(
    when,
    row.gas,
    row.category,
    how
  )
end

---Each year whose total changed, or is incomplete in one run alone.
---@param years recalculation.Year[]
---@param field "reference"|"categories"
---@return string
local function totals(years, field)
  local lines = {}
  for _, year in ipairs(years) do
    local total = year[field] and year[field].total
    if total and (total.is_changed or total.incomplete and total.incomplete ~= "both") then
      local line = lists.extend({ tostring(year.year) }, figures_of(total))
      local only = year.only and ("only in the %s run%s"):format(year.only, total.incomplete and ", incomplete" or "")
      lines[#lines + 1] = lists.extend(line, { only or marks[total.incomplete] })
    end
  end
  return table_of({ "Total, " .. wording[field].unit }, lines)
end

---@param side? recalculation.Value
---@return string
local function input_value(side)
  if not side then
    return "none"
  end
  return type(side.value) == "number" and ("%.10g %s"):format(side.value, side.unit) or side.value --[[@as string]]
end

---@param inputs recalculation.Input[]
---@return string
local function inputs_text(inputs)
  local lines = { "", { "Inputs that changed", "Years", "Old", "New", "Where" } } ---@type (string|string[])[]
  for i = 1, math.min(#inputs, most_inputs) do
    local input = inputs[i]
    local place = (input.new or input.old).origin or ""
    lines[i + 2] = { input.name, input.years, input_value(input.old), input_value(input.new), place }
  end
  if #inputs > most_inputs then
    lines[#lines + 1] = ("and %d more; --out DIR writes them all"):format(#inputs - most_inputs)
  end
  return inputs[1] and format.table("lllll", lines) or ""
end

---@param keys recalculation.Key[]
---@return string
local function keys_text(keys)
  local lines = { "", { "Notation keys that changed", "Gases", "Years", "Old", "New" } } ---@type (string|string[])[]
  for i = 1, math.min(#keys, most_inputs) do
    local key = keys[i]
    lines[i + 2] = { shortened(key.name), key.gases, key.years, key.old or "none", key.new or "none" }
  end
  if #keys > most_inputs then
    lines[#lines + 1] = ("and %d more; --out DIR writes them all"):format(#keys - most_inputs)
  end
  return keys[1] and format.table("lllll", lines) or ""
end

---@param compared recalculation.Country
---@param field "reference"|"categories"
---@return string
function change_text.of_country(compared, field)
  local years, other = compared.years, field == "reference" and change_text.other_figures(compared)
  return table.concat {
    format.wrap(("%s: %s"):format(compared.country_name, headline(years, field)), ""),
    other and format.wrap(other, "") or "",
    compared.note and format.wrap(compared.note, "") or "",
    totals(years, field),
    details(origins(years, field), wording[field].details),
    inputs_text(compared.inputs),
    keys_text(compared.keys),
  }
end

return change_text
