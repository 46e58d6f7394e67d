local arguments = require "cli.arguments"
local core = require "core"
local emissions = require "lua.api.emissions"
local format = require "lua.output.format"
local lists = require "lua.sandbox.lists"
local views = require "lua.api.result"

---Table 1 goes down to 1.A.1.a.
local depth_of_table_1 = 4
local widest_label = 52

---@param text string
---@return string
local function shortened(text)
  local cut = (utf8.len(text) or 0) > widest_label and utf8.offset(text, widest_label - 2)
  return cut and text:sub(1, cut - 1) .. "..." or text
end

---@param year private.Year
---@param row rc.EmissionRow
---@param category rc.Category
---@return string
local function label_of(year, row, category)
  if row.level == "total" then
    return category.code .. " " .. category.title
  end
  local label = row.kind == "fuel" and year.raw:fuel(row.id).name or row.id
  return "  - " .. label .. (row.technology and ", " .. row.technology or "")
end

---@param row rc.EmissionRow
---@return string
local function cell_of(row)
  local shown = format.number(row.emissions_kt, row.gas:find("^CO2") and 1 or 3)
  if not row.emissions_kt then
    return row.notation .. " "
  end
  return row.biomass and row.gas == "CO2" and ("(%s)"):format(shown) or shown .. (row.notation and "*" or " ")
end

---@param rows rc.EmissionRow[]
---@return string[] those that have a figure, in their usual order
local function gases_among(rows)
  local present, gases = {}, {}
  for _, row in ipairs(rows) do
    present[row.gas] = true
  end
  for _, gas in ipairs(lists.join(core.gases, { "CO2e" })) do
    gases[#gases + 1] = present[gas] and gas or nil
  end
  return gases
end

---@param year private.Year
---@param rows rc.EmissionRow[]
---@param gases string[]
---@return (string[]|string)[]
local function lines_of(year, rows, gases)
  local lines, by_key, column_of, top = {}, {}, {}, nil
  for i, gas in ipairs(gases) do
    column_of[gas] = i + 1
  end
  for _, row in ipairs(rows) do
    local key = ("%s %s %s %s %s"):format(row.category, row.level, row.kind, row.id, row.technology)
    if not by_key[key] then
      local category = year.raw:category(row.category)
      top = top or category.depth
      by_key[key] = { shortened((" "):rep(math.max(0, category.depth - top)) .. label_of(year, row, category)) }
      for i = 2, #gases + 2 do
        by_key[key][i] = ""
      end
      if row.category == "1.D" and row.level == "total" then -- its sum means nothing
        lists.extend(lines, { "", "1.D Memo items, not in the total" })
      else
        table.insert(lines, by_key[key])
      end
    end
    by_key[key][column_of[row.gas]] = cell_of(row)
    if row.gas == "CO2e" then
      by_key[key][#gases + 2] = row.method or ""
    end
  end
  return lines
end

---The totals. Where a category has both sources and subcategories, its sources are one line, so that the lines add up.
---@param year private.Year
---@param all rc.EmissionRow[]
---@return rc.EmissionRow[]
local function totals_among(year, all)
  local rows, is_parent, rests = {}, {}, {}
  for _, row in ipairs(all) do
    is_parent[row.level == "total" and year.raw:category(row.category).parent or ""] = true
  end
  for _, row in ipairs(all) do
    if row.level == "total" then
      table.insert(rows, row)
    elseif row.level == "source" and is_parent[row.category] and (row.emissions_kt or 0) ~= 0 then
      local key = row.category .. " " .. row.gas
      if not rests[key] then
        rests[key] = { category = row.category, level = "source", id = "in no subcategory", gas = row.gas }
        table.insert(rows, rests[key])
      end
      local counted = row.biomass and row.gas == "CO2" and 0 or row.emissions_kt
      rests[key].emissions_kt = (rests[key].emissions_kt or 0) + counted
    end
  end
  return rows
end

---@param year private.Year
---@param all rc.EmissionRow[]
---@param given private.Arguments
---@return string
local function text(year, all, given)
  local result, rows, marks = views.view(year), {}, {}
  for _, row in ipairs(given.category and all or totals_among(year, all)) do
    if row.level ~= "group" then
      table.insert(rows, row)
      marks.incomplete = marks.incomplete or row.emissions_kt and row.notation
      marks.biomass = marks.biomass or row.biomass
    end
  end
  local gases, names, units = gases_among(rows), { "" }, { "" }
  for i, gas in ipairs(gases) do
    names[i + 1], units[i + 1] = gas .. " ", "kt "
  end
  local heading = ("%s: the energy sector%s, CO2e by %s"):format(
    format.heading(result),
    result.partial and " (incomplete)" or "",
    given.gwp
  )
  if not rows[1] then
    return ("%s\n\nThere is nothing in or below the category %s.\n"):format(heading, given.category)
  end
  local notes = {
    marks.incomplete and "* Incomplete: some of it is not estimated (NE) or confidential (C).\n" or "",
    marks.biomass and "The CO2 of biomass, in brackets, counts only in 1.D.3. Its other gases count here.\n" or "",
    given.category and "" or "To see a category's fuels and activities, add --category and its code.\n",
  }
  local lines = lists.extend({ heading, "", lists.join(names, { "Method" }), units }, lines_of(year, rows, gases))
  return format.table("l" .. ("r"):rep(#gases) .. "l", lines) .. "\n" .. table.concat(notes)
end

---@param year private.Year
local function note_supply_only(year)
  local said = "%s, %d has supply data only, so 1.A is not estimated; add the fuel burnt, by flow or category, \z
    or see its Reference Approach with `refcarbon run`"
  said = said:format(year.country, year.year)
  year.owner.context.tell(year:notice { kind = "supply_only", subject = "", text = said })
end

---@param year private.Year
---@param given private.Arguments
---@return string
local function show(year, given)
  local options = { gwp = given.gwp, category = given.category, depth = given.depth }
  if given.format == "text" and not given.category then
    options.depth = given.depth or depth_of_table_1
  end
  local answer = (given.format == "csv" and emissions.csv or emissions.rows)(year, options)
  emissions.judge(year)
  if year.raw:has_only_supply() then
    note_supply_only(year)
  end
  if type(answer) == "string" then
    return answer
  elseif given.format == "text" then
    return text(year, answer, given)
  end
  for _, row in ipairs(answer) do
    ---@cast row table
    local category = year.raw:category(row.category)
    row.depth, row.biomass = category.depth, row.biomass or false
    row.title = row.level == "total" and category.title or row.kind == "fuel" and year.raw:fuel(row.id).name or nil
  end
  local columns = lists.join(emissions.columns, { "title", "depth", "biomass" })
  return format.rows("json", columns, year, answer, { basis = year.basis, gwp = given.gwp })
end

---@type private.Command
return {
  rank = 25,
  summary = "compute the whole energy sector, by category and gas",
  usage = "PATH... [--category CODE] [--depth N] [--gwp SET] [OPTION]...",
  example = "balance.csv --adjust fugitive --category 1.B",
  options = arguments.for_path("category", "depth", "gwp"),
  paths = { least = 1 },
  columns = emissions.columns,
  show = show,
}
