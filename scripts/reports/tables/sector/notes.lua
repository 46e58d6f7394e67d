-- The documentation box of one of the sector's tables: the tiers used, what rows hold, and the reasons for keys.
local crt = require "../crt"
local layout = require "./crt_layout"
local sources = require "./source_sheet"

local notes = {}

local gases, most_named = { "CO2", "CH4", "N2O" }, 12
local not_divided = "These hold amounts that are not divided among the categories below them"

---Adds an item under a heading. Both keep the order in which they come.
---@param grouped table
---@param heading string
---@param item string
local function add(grouped, heading, item)
  local list = grouped[heading] or { heading = heading, seen = {} }
  if not grouped[heading] then
    grouped[heading], grouped[#grouped + 1] = list, list
  end
  list[#list + 1], list.seen[item] = not list.seen[item] and item or nil, true
end

---@param list string[]
---@param between string
---@return string
local function some(list, between)
  local text = table.concat(list, between, 1, math.min(#list, most_named))
  return #list > most_named and ("%s%sand %d more"):format(text, between, #list - most_named) or text
end

---@param methods string such as "T1,T2"
---@return string such as "Tiers 1 and 2"
function notes.tiers(methods)
  local found = {}
  for tier = 1, 3 do
    found[#found + 1] = methods:find("T" .. tier) and tier or nil
  end
  local last = table.remove(found)
  return found[1] and ("Tiers %s and %d"):format(table.concat(found, ", "), last) or last and "Tier " .. last or ""
end

---@param methods table<string, string> by gas
---@return string? such as "CO2 by Tier 2; CH4, N2O by Tier 1"
local function tiers_by_gas(methods)
  local by_tier, texts = {}, {}
  for _, gas in ipairs(gases) do
    local tiers = notes.tiers(methods[gas] or "")
    if tiers ~= "" then
      add(by_tier, tiers, gas)
    end
  end
  for i, list in ipairs(by_tier) do
    texts[i] = table.concat(list, ", ") .. " by " .. list.heading
  end
  return texts[1] and table.concat(texts, "; ")
end

---@param category tables.Category
---@return string? tiers those of the sources on it, and not on a child
local function tiers_on(category)
  local methods = {}
  for _, source in ipairs(category.sources) do
    for _, gas in ipairs(gases) do
      local method = source.gases[gas] and source.gases[gas].method
      if method and not (methods[gas] or ""):find(method, 1, true) then
        methods[gas] = (methods[gas] or "") .. method
      end
    end
  end
  return tiers_by_gas(methods)
end

---What a reader could not tell from the rows, of a source that has figures.
---@param self tables.Sector
---@param category tables.Category
---@param source tables.Source
---@param holds table
local function note_source(self, category, source, holds)
  local code, row, kind, first = category.code, category.background, source.kind, source.first
  local heading
  if kind then
    local is_mixed = not kind.is_specified and (kind.group == "other_fossil" or kind.label:find("^Other liquid"))
    heading = is_mixed and not layout.unspecified[first.fuel] and code .. ", " .. kind.label:lower()
  elseif row and row.fuels then
    heading = source.gases.CO2e and code .. " holds, beside its rows of fuel"
  elseif first.biomass and type(source.values["any CO2"]) == "number" then
    heading = code .. " has CO2 from biomass, which is only in the memo item 1.D.3"
  elseif first.activity and row and row.activity and first.id ~= row.activity then
    heading = code .. " shows the activity that emits most, and also holds"
  end
  if heading then
    add(holds, heading, sources.name(self.cells, first))
  end
  for _, gas in ipairs(row and row.sheet and not row.fuels and gases or {}) do
    if row and not row.columns[gas] and type(source.values[gas]) == "number" then
      add(holds, "Only Table 1 has a column for the " .. gas .. " of", code)
    end
  end
end

---@param self tables.Sector
---@param category tables.Category
---@param found {tiers: table, holds: table}
local function survey_sources(self, category, found)
  for _, source in ipairs(category.sources) do
    if source.has_figures then
      note_source(self, category, source, found.holds)
    end
  end
  local tiers, child = tiers_on(category), category.children[1]
  if tiers then
    add(found.tiers, tiers, category.code)
  end
  if child and child.background and category.has_own_amounts then
    add(found.holds, not_divided, category.code)
  end
end

---@param self tables.Sector
---@param category tables.Category
---@param found table
local function survey(self, category, found)
  found.codes[category.code] = true
  if category.sources[1] then
    survey_sources(self, category, found)
  end
  for _, child in ipairs(category.children) do
    survey(self, child, found)
  end
end

---@param item {key: string, reason: string?, included_in: string?}
---@return string
local function explanation(item)
  local key = item.key .. (item.included_in and ", in " .. item.included_in or "")
  return item.reason and key .. " (" .. item.reason .. ")" or item.included_in and key or key .. " (no reason is given)"
end

---@param self tables.Sector
---@param codes table<string, true>
---@param texts string[]
local function add_keys(self, codes, texts)
  local by_subject, by_reason = {}, {}
  ---@param item table a statement or a gap
  ---@param id? string
  local function add_item(item, id)
    local subject = (item.category or "All categories") .. (id and id ~= "measured" and " " .. id:gsub("_", " ") or "")
    add(by_subject, explanation(item) .. "\0" .. subject, item.gas or "")
  end
  for _, statement in ipairs(self.statements) do
    if statement.reason and codes[statement.category or "1"] and not statement.key:find("[NI]E") then
      add_item(statement, statement.fuel or statement.activity)
    end
  end
  for _, gap in ipairs(self.gaps) do
    if codes[gap.category] then
      add_item(gap, gap.id)
    end
  end
  for _, list in ipairs(by_subject) do
    local reason, subject = list.heading:match("^(.*)\0(.*)$")
    add(by_reason, reason, (list[3] or list[1] == "") and subject or subject .. " " .. table.concat(list, ", "))
  end
  for _, list in ipairs(by_reason) do
    texts[#texts + 1] = ("%s: %s."):format(list.heading, some(list, "; "))
  end
end

---@param self tables.Sector
---@param sheet tables.Sheet
---@param whole tables.Category[] those that the sheet shows with all below them
---@param alone tables.Category[] those that it shows without
---@param texts string[] to begin with
function notes.write(self, sheet, whole, alone, texts)
  local found = { codes = {}, tiers = {}, holds = {} }
  for _, category in ipairs(alone) do
    found.codes[category.code] = true
    survey_sources(self, category, found)
  end
  for _, category in ipairs(whole) do
    survey(self, category, found)
  end
  for _, list in ipairs(found.tiers) do
    texts[#texts + 1] = ("%s: %s."):format(some(list, ", "), list.heading)
  end
  for _, list in ipairs(found.holds) do
    texts[#texts + 1] = ("%s: %s."):format(list.heading, some(list, "; "))
  end
  add_keys(self, found.codes, texts)
  crt.documentation(sheet, texts)
end

---That of Table 1.
---@param self tables.Sector
---@param sheet tables.Sheet
---@param undivided string[] the categories that are more than the rows below them
function notes.write_summary(self, sheet, undivided)
  local tree = self.tree
  local texts = {
    "These cells are formulas, and follow the blue cells on the sheets after the tables. A shaded cell has no data, \z
      and the inventory states no key for it.",
    "CO2 equivalents are by the 100-year potentials of the IPCC's Fifth Assessment Report, and leave out the last \z
      four gases. The memo items are not in the total.",
  }
  if self.result.partial then
    texts[#texts + 1] = ("The year is incomplete: the source has %s."):format(self.result.partial)
  end
  local keys = tree["1"].totals.CO2e and tree["1"].totals.CO2e.notation or ""
  texts[#texts + 1] = keys:find("NE") and "The total is incomplete: what is NE counts as zero." or nil
  for _, category in ipairs(tree["1"].children) do
    local methods = {}
    for _, gas in ipairs(gases) do
      methods[gas] = category.totals[gas] and category.totals[gas].method
    end
    local tiers = category.code ~= "1.D" and tiers_by_gas(methods)
    texts[#texts + 1] = tiers and ("%s: %s."):format(layout.name(category), tiers) or nil
  end
  texts[#texts + 1] = undivided[1]
    and ("%s: %s. The sheet Sources has them."):format(not_divided, table.concat(undivided, ", "))
  add_keys(self, { ["1"] = true, ["1.B"] = true, ["1.D"] = true, ["1.D.3"] = true, ["1.D.4"] = true }, texts)
  crt.documentation(sheet, texts)
end

return notes
